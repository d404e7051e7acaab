package io.russet.lua.compiler;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.russet.lua.value.LuaError;
import io.russet.lua.value.Numbers;
import io.russet.lua.value.Text;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;

/** Cuts source into tokens. Equal strings become one object, so that tables find them by identity. */
final class Lexer {
    private static final int END = -1;
    private static final int NO_BRACKET = -1;
    private static final int MAX_QUOTED = 1024;
    private static final Set<String> KEYWORDS = Set.of(
            "and break do else elseif end false for function if in local nil not or repeat return then true until while"
                    .split(" ", -1));
    private static final List<String> LONG_SYMBOLS = List.of("...", "..", "==", "~=", "<=", ">=");

    private final Text source;
    private final ChunkName name;
    private final Map<String, Text> strings = new HashMap<>();
    private long tokensLeft;
    private int position;
    private int line = 1;

    Lexer(Text source, ChunkName name, long maxTokens) {
        this.source = source;
        this.name = name;
        tokensLeft = maxTokens;
    }

    Text intern(String text) {
        return strings.computeIfAbsent(text, Text::of);
    }

    LuaError error(String message) {
        return name.syntaxError(line, message);
    }

    LuaError error(String message, String near) {
        int end = near.indexOf(0) < 0 ? near.length() : near.indexOf(0);
        return error(message + " near '" + near.substring(0, Math.min(end, MAX_QUOTED)) + "'");
    }

    Token next() {
        skipBlanks();
        if (tokensLeft-- == 0) {
            throw error("chunk is too large for the memory that Lua may hold");
        }
        int first = peek(0);
        if (first == END) {
            return token(Token.Kind.END, "<eof>");
        }
        if (Numbers.isDigit(first) || (first == '.' && Numbers.isDigit(peek(1)))) {
            return number();
        }
        if (isWordCharacter(first)) {
            String word = takeWhile(Lexer::isWordCharacter);
            return token(KEYWORDS.contains(word) ? Token.Kind.SYMBOL : Token.Kind.NAME, word);
        }
        if (first == '"' || first == '\'') {
            return quoted();
        }
        return first == '[' && (peek(1) == '[' || peek(1) == '=') ? bracketed() : symbol();
    }

    private void skipBlanks() {
        while (true) {
            if (takeLineBreak()) {
                continue;
            }
            if (Numbers.isSpace(peek(0))) {
                position++;
            } else if (!take("--")) {
                return;
            } else if (bracketLevel('[') != NO_BRACKET) {
                longText("comment");
            } else {
                takeWhile(character -> character != '\n' && character != '\r');
            }
        }
    }

    private Token symbol() {
        for (String symbol : LONG_SYMBOLS) {
            if (take(symbol)) {
                return token(Token.Kind.SYMBOL, symbol);
            }
        }
        int character = source.at(position++);
        return token(
                Token.Kind.SYMBOL,
                character < ' ' || character == 0x7f ? "char(" + character + ")" : Character.toString(character));
    }

    /** It takes all that looks like part of a number, so that {@code 3x} is one mistake and not two tokens. */
    private Token number() {
        String text = takeWhile(character -> Numbers.isDigit(character) || character == '.');
        if ((peek(0) == 'e' || peek(0) == 'E') && (peek(1) == '+' || peek(1) == '-')) {
            text += new String(source.bytes(), position, 2, ISO_8859_1);
            position += 2;
        }
        text += takeWhile(Lexer::isWordCharacter);
        Double value = Numbers.parse(Text.of(text));
        if (value == null) {
            throw error("malformed number", text);
        }
        return new Token(Token.Kind.CONSTANT, text, value, line);
    }

    private Token quoted() {
        char quote = (char) source.at(position++);
        StringBuilder text = new StringBuilder().append(quote);
        while (peek(0) != quote) {
            int character = peek(0);
            if (character == END || character == '\n' || character == '\r') {
                throw error("unfinished string", character == END ? "<eof>" : text.toString());
            }
            position++;
            text.append((char) (character == '\\' && peek(0) != END ? escaped(text) : character));
        }
        position++;
        Text value = intern(text.substring(1));
        return new Token(Token.Kind.CONSTANT, text.append(quote).toString(), value, line);
    }

    private int escaped(StringBuilder soFar) {
        if (takeLineBreak()) {
            return '\n';
        }
        if (!Numbers.isDigit(peek(0))) {
            int character = source.at(position++);
            int known = "abfnrtv".indexOf(character);
            return known < 0 ? character : "\007\b\f\n\r\t\013".charAt(known);
        }
        int code = 0;
        for (int i = 0; i < 3 && Numbers.isDigit(peek(0)); i++) {
            code = code * 10 + source.at(position++) - '0';
        }
        if (code > 0xff) {
            throw error("escape sequence too large", soFar.toString());
        }
        return code;
    }

    private Token bracketed() {
        int level = bracketLevel('[');
        if (level == NO_BRACKET) {
            position++;
            throw error("invalid long string delimiter", "[" + takeWhile(character -> character == '='));
        }
        String text = longText("string");
        String marks = "=".repeat(level);
        return new Token(Token.Kind.CONSTANT, "[" + marks + "[" + text + "]" + marks + "]", intern(text), line);
    }

    private String longText(String what) {
        int level = bracketLevel('[');
        position += level + 2;
        takeLineBreak();
        StringBuilder text = new StringBuilder();
        while (bracketLevel(']') != level) {
            if (peek(0) == END) {
                throw error("unfinished long " + what, "<eof>");
            }
            if (level == 0 && bracketLevel('[') == 0) {
                throw error("nesting of [[...]] is deprecated", "[");
            }
            text.append(takeLineBreak() ? '\n' : (char) source.at(position++));
        }
        position += level + 2;
        return text.toString();
    }

    /** How many equals signs the long bracket here has. */
    private int bracketLevel(char bracket) {
        if (peek(0) != bracket) {
            return NO_BRACKET;
        }
        int level = 0;
        while (peek(level + 1) == '=') {
            level++;
        }
        return peek(level + 1) == bracket ? level : NO_BRACKET;
    }

    private boolean takeLineBreak() {
        boolean taken = take("\r\n") || take("\n\r") || take("\n") || take("\r");
        line += taken ? 1 : 0;
        return taken;
    }

    private boolean take(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (peek(i) != text.charAt(i)) {
                return false;
            }
        }
        position += text.length();
        return true;
    }

    private String takeWhile(IntPredicate belongs) {
        int start = position;
        while (peek(0) != END && belongs.test(peek(0))) {
            position++;
        }
        return new String(source.bytes(), start, position - start, ISO_8859_1);
    }

    private int peek(int ahead) {
        return position + ahead < source.length() ? source.at(position + ahead) : END;
    }

    private Token token(Token.Kind kind, String text) {
        return new Token(kind, text, null, line);
    }

    private static boolean isWordCharacter(int character) {
        return character == '_' || (character < 0x80 && Character.isLetterOrDigit(character));
    }
}
