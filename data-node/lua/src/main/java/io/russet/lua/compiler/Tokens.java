package io.russet.lua.compiler;

import io.russet.lua.value.LuaError;
import org.jspecify.annotations.Nullable;

/** The parsers' place among the tokens, and their ways to demand one. */
final class Tokens {
    private static final int MAX_NESTING = 200;

    final Lexer lexer;
    private Token current;
    private @Nullable Token following;
    private int lastLine = 1;
    private int nesting;

    Tokens(Lexer lexer) {
        this.lexer = lexer;
        current = lexer.next();
    }

    Token current() {
        return current;
    }

    Token following() {
        if (following == null) {
            following = lexer.next();
        }
        return following;
    }

    /** Where the last token that was taken ends. */
    int lastLine() {
        return lastLine;
    }

    Token take() {
        Token taken = current;
        lastLine = taken.line();
        current = following();
        following = null;
        return taken;
    }

    boolean take(String symbol) {
        boolean present = current.is(symbol);
        if (present) {
            take();
        }
        return present;
    }

    void expect(String symbol) {
        if (!take(symbol)) {
            throw error("'" + symbol + "' expected");
        }
    }

    void expectClosing(String symbol, Token opening) {
        if (!current.is(symbol) && current.line() != opening.line()) {
            throw error("'" + symbol + "' expected (to close '" + opening.text() + "' at line " + opening.line() + ")");
        }
        expect(symbol);
    }

    String name() {
        if (current.kind() != Token.Kind.NAME) {
            throw error("'<name>' expected");
        }
        return take().text();
    }

    void descend() {
        if (++nesting > MAX_NESTING) {
            throw lexer.error("chunk has too many syntax levels");
        }
    }

    void ascend() {
        nesting--;
    }

    LuaError error(String message) {
        return lexer.error(message, current.text());
    }
}
