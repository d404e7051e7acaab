package io.russet.lua.compiler;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Reads statements and functions, by the grammar in section 8 of the manual. */
final class Parser {
    private static final Set<String> BLOCK_ENDS = Set.of("end", "else", "elseif", "until");

    private final Tokens tokens;
    private final ExpressionParser expressions;
    private Scope scope;

    Parser(Lexer lexer) {
        tokens = new Tokens(lexer);
        scope = new Scope(null, lexer, 0);
        expressions = new ExpressionParser(tokens, this);
    }

    Scope scope() {
        return scope;
    }

    Expression.Definition chunk() {
        scope.takesVarargs = true;
        List<Statement> body = block();
        if (tokens.current().kind() != Token.Kind.END) {
            throw tokens.error("'<eof>' expected");
        }
        return new Expression.Definition(List.of(), null, scope, body);
    }

    /** From the parameters on. */
    Expression.Definition function(Token keyword, boolean isMethod) {
        Scope own = new Scope(scope, tokens.lexer, keyword.line());
        scope = own;
        List<Variable> parameters = new ArrayList<>(isMethod ? List.of(own.declare("self")) : List.of());
        tokens.expect("(");
        for (boolean more = !tokens.current().is(")"); more; more = !own.takesVarargs && tokens.take(",")) {
            if (tokens.take("...")) {
                own.takesVarargs = true;
            } else if (tokens.current().kind() == Token.Kind.NAME) {
                parameters.add(own.declare(tokens.name()));
            } else {
                throw tokens.error("<name> or '...' expected");
            }
        }
        tokens.expect(")");
        Variable arg = own.takesVarargs ? own.declare("arg") : null;
        List<Statement> body = block();
        tokens.expectClosing("end", keyword);
        scope = requireNonNull(own.outer);
        return new Expression.Definition(parameters, arg != null && arg.used ? arg : null, own, body);
    }

    private List<Statement> block() {
        int outside = scope.size();
        List<Statement> body = statements();
        scope.shrinkTo(outside);
        return body;
    }

    private List<Statement> statements() {
        tokens.descend();
        List<Statement> body = new ArrayList<>();
        for (boolean ended = false; !ended && !isAtBlockEnd(); tokens.take(";")) {
            ended = tokens.current().is("return") || tokens.current().is("break");
            body.add(statement());
        }
        tokens.ascend();
        return body;
    }

    private boolean isAtBlockEnd() {
        Token token = tokens.current();
        return token.kind() == Token.Kind.END
                || (token.kind() == Token.Kind.SYMBOL && BLOCK_ENDS.contains(token.text()));
    }

    private Statement statement() {
        return switch (tokens.current().kind() == Token.Kind.SYMBOL
                ? tokens.current().text()
                : "") {
            case "if" -> conditional(tokens.take());
            case "while" -> whileLoop(tokens.take());
            case "for" -> forLoop(tokens.take());
            case "repeat" -> repeatLoop(tokens.take());
            case "do" -> new Statement.Do(closed(tokens.take(), block()));
            case "function" -> namedFunction(tokens.take());
            case "local" -> declaration();
            case "return" -> {
                tokens.take();
                yield new Statement.Return(isAtBlockEnd() || tokens.current().is(";") ? List.of() : expressions.list());
            }
            case "break" -> {
                tokens.take();
                if (scope.loops == 0) {
                    throw tokens.error("no loop to break");
                }
                yield new Statement.Break();
            }
            default -> callOrAssignment();
        };
    }

    private List<Statement> closed(Token opening, List<Statement> body) {
        tokens.expectClosing("end", opening);
        return body;
    }

    private Statement conditional(Token keyword) {
        List<Statement.Branch> branches = new ArrayList<>();
        do {
            Expression condition = expressions.expression();
            tokens.expect("then");
            branches.add(new Statement.Branch(condition, block()));
        } while (tokens.take("elseif"));
        return new Statement.If(branches, closed(keyword, tokens.take("else") ? block() : List.of()));
    }

    private Statement whileLoop(Token keyword) {
        return new Statement.While(expressions.expression(), loopBody(keyword, scope.size()), keyword.line());
    }

    /** The condition can see the body's variables. */
    private Statement repeatLoop(Token keyword) {
        int outside = scope.size();
        scope.loops++;
        List<Statement> body = statements();
        scope.loops--;
        tokens.expectClosing("until", keyword);
        Expression condition = expressions.expression();
        scope.shrinkTo(outside);
        return new Statement.Repeat(body, condition, keyword.line());
    }

    private Statement forLoop(Token keyword) {
        int outside = scope.size();
        List<String> names = names();
        if (names.size() == 1 && tokens.take("=")) {
            Expression start = expressions.expression();
            tokens.expect(",");
            Expression limit = expressions.expression();
            Expression step = tokens.take(",") ? expressions.expression() : new Expression.Constant(1.0);
            int line = tokens.current().line();
            return new Statement.Count(
                    scope.declare(names.get(0)), List.of(start, limit, step), loopBody(keyword, outside), line);
        }
        if (names.size() == 1 && !tokens.current().is("in")) {
            throw tokens.error("'=' or 'in' expected");
        }
        tokens.expect("in");
        int line = tokens.current().line();
        List<Expression> iterator = expressions.list();
        return new Statement.Iterate(declare(names), iterator, loopBody(keyword, outside), line);
    }

    private List<Statement> loopBody(Token keyword, int outside) {
        tokens.expect("do");
        scope.loops++;
        List<Statement> body = statements();
        scope.loops--;
        scope.shrinkTo(outside);
        return closed(keyword, body);
    }

    private Statement namedFunction(Token keyword) {
        Expression target = expressions.variable();
        while (tokens.take(".")) {
            target = expressions.field(target);
        }
        boolean isMethod = tokens.take(":");
        target = isMethod ? expressions.field(target) : target;
        return new Statement.Assign(List.of(target), List.of(function(keyword, isMethod)), keyword.line());
    }

    private Statement declaration() {
        tokens.take();
        if (tokens.current().is("function")) {
            Token keyword = tokens.take();
            return new Statement.DeclareFunction(scope.declare(tokens.name()), function(keyword, false));
        }
        List<String> names = names();
        List<Expression> values = tokens.take("=") ? expressions.list() : List.of();
        return new Statement.Declare(declare(names), values);
    }

    private Statement callOrAssignment() {
        Expression first = expressions.suffixed();
        if (first instanceof Expression.Call) {
            return new Statement.Evaluate(first);
        }
        List<Expression> targets = new ArrayList<>(List.of(assignable(first)));
        while (tokens.take(",")) {
            targets.add(assignable(expressions.suffixed()));
        }
        tokens.expect("=");
        return new Statement.Assign(targets, expressions.list(), tokens.lastLine());
    }

    private Expression assignable(Expression target) {
        if (target instanceof Expression.Call || target instanceof Expression.Parenthesized) {
            throw tokens.error("syntax error");
        }
        return target;
    }

    private List<String> names() {
        List<String> names = new ArrayList<>();
        do {
            names.add(tokens.name());
        } while (tokens.take(","));
        return names;
    }

    private List<Variable> declare(List<String> names) {
        return names.stream().map(scope::declare).toList();
    }
}
