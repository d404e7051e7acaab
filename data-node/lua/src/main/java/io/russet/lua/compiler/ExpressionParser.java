package io.russet.lua.compiler;

import io.russet.lua.value.Text;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads expressions, by the precedence in section 2.5.6 of the manual. */
final class ExpressionParser {
    private static final int UNARY_PRECEDENCE = 7;

    private final Tokens tokens;
    private final Parser parser;

    ExpressionParser(Tokens tokens, Parser parser) {
        this.tokens = tokens;
        this.parser = parser;
    }

    Expression expression() {
        return above(0);
    }

    List<Expression> list() {
        List<Expression> list = new ArrayList<>();
        do {
            list.add(expression());
        } while (tokens.take(","));
        return list;
    }

    Expression variable() {
        String name = tokens.name();
        Variable local = parser.scope().find(name);
        return local == null
                ? new Expression.Global(tokens.lexer.intern(name), tokens.lastLine())
                : new Expression.Local(local);
    }

    Expression field(Expression table) {
        return new Expression.Index(
                table, new Expression.Constant(tokens.lexer.intern(tokens.name())), tokens.lastLine());
    }

    /** A name or a bracket, with any fields and calls after it. */
    Expression suffixed() {
        Expression result = prefix();
        while (true) {
            if (tokens.take(".")) {
                result = field(result);
            } else if (tokens.current().is("[")) {
                result = new Expression.Index(result, bracketedKey(), tokens.lastLine());
            } else if (tokens.take(":")) {
                result = call(result, tokens.lexer.intern(tokens.name()));
            } else if (isAtArguments()) {
                result = call(result, null);
            } else {
                return result;
            }
        }
    }

    /** Takes the operators that bind more tightly than this. */
    private Expression above(int floor) {
        tokens.descend();
        Token first = tokens.current();
        Expression left = first.is("not") || first.is("-") || first.is("#")
                ? unary(tokens.take(), above(UNARY_PRECEDENCE))
                : simple();
        while (precedence(tokens.current()) > floor) {
            Token operator = tokens.take();
            boolean bindsRight = operator.is("..") || operator.is("^");
            left = binary(operator.text(), left, above(precedence(operator) - (bindsRight ? 1 : 0)));
        }
        tokens.ascend();
        return left;
    }

    private static int precedence(Token token) {
        return switch (token.kind() == Token.Kind.SYMBOL ? token.text() : "") {
            case "or" -> 1;
            case "and" -> 2;
            case "<", ">", "<=", ">=", "~=", "==" -> 3;
            case ".." -> 4;
            case "+", "-" -> 5;
            case "*", "/", "%" -> 6;
            case "^" -> UNARY_PRECEDENCE + 1;
            default -> 0;
        };
    }

    private Expression unary(Token operator, Expression operand) {
        if (operator.is("-")
                && operand instanceof Expression.Constant constant
                && constant.value() instanceof Double number) {
            return new Expression.Constant(-number);
        }
        return new Expression.Unary(
                operator.is("-") ? Op.NEGATE : operator.is("#") ? Op.LENGTH : Op.NOT, operand, tokens.lastLine());
    }

    private Expression binary(String operator, Expression left, Expression right) {
        int line = tokens.lastLine();
        return switch (operator) {
            case "or", "and" -> logical(operator.equals("or"), left, right);
            case "==", "~=" -> new Expression.Comparison(Op.EQUAL, left, right, false, operator.equals("~="), line);
            case "<", ">" -> new Expression.Comparison(Op.LESS, left, right, operator.equals(">"), false, line);
            case "<=", ">=" -> new Expression.Comparison(Op.AT_MOST, left, right, operator.equals(">="), false, line);
            case ".." -> {
                List<Expression> parts = new ArrayList<>(List.of(left));
                parts.addAll(right instanceof Expression.Concatenation rest ? rest.parts() : List.of(right));
                yield new Expression.Concatenation(parts, line);
            }
            default -> new Expression.Arithmetic(Op.ADD + "+-*/%^".indexOf(operator), left, right, line);
        };
    }

    private static Expression logical(boolean stopsAtTrue, Expression left, Expression right) {
        Expression.Logical chain = left instanceof Expression.Logical earlier && earlier.stopsAtTrue() == stopsAtTrue
                ? earlier
                : new Expression.Logical(stopsAtTrue, new ArrayList<>(List.of(left)));
        chain.terms().add(right);
        return chain;
    }

    private Expression simple() {
        Token token = tokens.current();
        if (token.kind() == Token.Kind.CONSTANT || token.is("nil")) {
            return new Expression.Constant(tokens.take().value());
        }
        if (token.is("true") || token.is("false")) {
            return new Expression.Constant(tokens.take().is("true"));
        }
        if (token.is("...")) {
            if (!parser.scope().takesVarargs) {
                throw tokens.error("cannot use '...' outside a vararg function");
            }
            tokens.take();
            parser.scope().usesVarargs = true;
            return new Expression.Varargs();
        }
        return token.is("{")
                ? constructor()
                : token.is("function") ? parser.function(tokens.take(), false) : suffixed();
    }

    private Expression prefix() {
        if (tokens.current().kind() == Token.Kind.NAME) {
            return variable();
        }
        if (!tokens.current().is("(")) {
            throw tokens.error("unexpected symbol");
        }
        Token opening = tokens.take();
        Expression inner = expression();
        tokens.expectClosing(")", opening);
        return new Expression.Parenthesized(inner);
    }

    private Expression bracketedKey() {
        tokens.take();
        Expression key = expression();
        tokens.expect("]");
        return key;
    }

    private boolean isAtArguments() {
        Token token = tokens.current();
        return token.is("(") || token.is("{") || token.value() instanceof Text;
    }

    private Expression call(Expression callee, @Nullable Text method) {
        Token opening = tokens.current();
        if (!isAtArguments()) {
            throw tokens.error("function arguments expected");
        }
        if (!opening.is("(")) {
            return new Expression.Call(callee, method, List.of(simple()), opening.line());
        }
        if (opening.line() != tokens.lastLine()) {
            throw tokens.error("ambiguous syntax (function call x new statement)");
        }
        tokens.take();
        List<Expression> arguments = tokens.current().is(")") ? List.of() : list();
        tokens.expectClosing(")", opening);
        return new Expression.Call(callee, method, arguments, opening.line());
    }

    private Expression constructor() {
        Token opening = tokens.take();
        List<Expression.Field> fields = new ArrayList<>();
        for (boolean more = true; more && !tokens.current().is("}"); more = tokens.take(",") || tokens.take(";")) {
            Expression key = null;
            if (tokens.current().is("[")) {
                key = bracketedKey();
            } else if (tokens.current().kind() == Token.Kind.NAME
                    && tokens.following().is("=")) {
                key = new Expression.Constant(tokens.lexer.intern(tokens.name()));
            }
            if (key != null) {
                tokens.expect("=");
            }
            fields.add(new Expression.Field(key, expression(), tokens.lastLine()));
        }
        tokens.expectClosing("}", opening);
        return new Expression.Constructor(fields);
    }
}
