package io.russet.lua.compiler;

import io.russet.lua.value.Text;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An expression as it was written. A line is the one that an error in it names. */
sealed interface Expression {
    /** Whether it gives any number of values at the end of a list. */
    default boolean isOpen() {
        return this instanceof Call || this instanceof Varargs;
    }

    record Constant(@Nullable Object value) implements Expression {}

    record Varargs() implements Expression {}

    record Local(Variable variable) implements Expression {}

    record Global(Text name, int line) implements Expression {}

    record Index(Expression table, Expression key, int line) implements Expression {}

    record Call(Expression callee, @Nullable Text method, List<Expression> arguments, int line) implements Expression {}

    record Parenthesized(Expression inner) implements Expression {}

    record Unary(int op, Expression operand, int line) implements Expression {}

    record Arithmetic(int op, Expression left, Expression right, int line) implements Expression {}

    /** {@code a > b} is {@code b < a}, except that {@code a} is evaluated first. */
    record Comparison(int op, Expression left, Expression right, boolean swapped, boolean negated, int line)
            implements Expression {}

    /** A chain of {@code or}, which stops at what is true, or of {@code and}. */
    record Logical(boolean stopsAtTrue, List<Expression> terms) implements Expression {}

    record Concatenation(List<Expression> parts, int line) implements Expression {}

    record Constructor(List<Field> fields) implements Expression {}

    /** One without a key takes the next index. */
    record Field(@Nullable Expression key, Expression value, int line) {}

    /** {@code arg} is Lua 5.0's table of extra arguments, which is nil in a function that has {@code ...} in its body. */
    record Definition(List<Variable> parameters, @Nullable Variable arg, Scope scope, List<Statement> body)
            implements Expression {}
}
