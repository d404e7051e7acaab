package io.russet.lua.compiler;

import java.util.List;

/** A statement as it was written. */
sealed interface Statement {
    record Declare(List<Variable> variables, List<Expression> values) implements Statement {}

    /** The function can see its own name. */
    record DeclareFunction(Variable variable, Expression function) implements Statement {}

    record Assign(List<Expression> targets, List<Expression> values, int line) implements Statement {}

    record Evaluate(Expression call) implements Statement {}

    record Do(List<Statement> body) implements Statement {}

    record If(List<Branch> branches, List<Statement> otherwise) implements Statement {}

    record Branch(Expression condition, List<Statement> body) {}

    record While(Expression condition, List<Statement> body, int line) implements Statement {}

    record Repeat(List<Statement> body, Expression condition, int line) implements Statement {}

    /** The range is the start, the limit and the step. */
    record Count(Variable variable, List<Expression> range, List<Statement> body, int line) implements Statement {}

    record Iterate(List<Variable> variables, List<Expression> iterator, List<Statement> body, int line)
            implements Statement {}

    record Return(List<Expression> values) implements Statement {}

    record Break() implements Statement {}
}
