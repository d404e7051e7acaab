package io.russet.lua.compiler;

import java.util.ArrayList;
import java.util.List;

/** Turns one function's statements into instructions. */
final class StatementWriter {
    /** A loop keeps three values of its own, before its variables. */
    private static final int LOOP_STATE = 3;

    private final Code code;
    private final ExpressionWriter expressions;
    private List<Integer> breaks = new ArrayList<>();

    private StatementWriter(Code code, Scope scope) {
        this.code = code;
        expressions = new ExpressionWriter(code, scope.upvalues);
    }

    static Prototype write(Expression.Definition definition, Code code, int[] captures) {
        StatementWriter writer = new StatementWriter(code, definition.scope());
        writer.bind(definition.parameters(), code.take(definition.parameters().size()));
        Variable arg = definition.arg();
        if (arg != null) {
            writer.bind(List.of(arg), code.take(1));
        }
        writer.block(definition.body());
        code.emit(Op.RETURN, 0, 0, 0);
        return new Prototype(code, definition, captures);
    }

    private void block(List<Statement> body) {
        int free = code.free;
        body.forEach(this::statement);
        code.free = free;
    }

    private void statement(Statement statement) {
        int free = code.free;
        if (statement instanceof Statement.Declare declare) {
            expressions.pushExactly(declare.values(), declare.variables().size());
            bind(declare.variables(), free);
            return;
        }
        if (statement instanceof Statement.DeclareFunction declare) {
            bind(List.of(declare.variable()), expressions.push(new Expression.Constant(null)));
            assign(declare.variable(), declare.function());
            return;
        }
        if (statement instanceof Statement.Assign assign) {
            assign(assign);
        } else if (statement instanceof Statement.Evaluate evaluate) {
            expressions.spread(evaluate.call(), 0);
        } else if (statement instanceof Statement.Do block) {
            block(block.body());
        } else if (statement instanceof Statement.If conditional) {
            conditional(conditional);
        } else if (statement instanceof Statement.Return result) {
            result(result.values());
        } else if (statement instanceof Statement.Break) {
            breaks.add(code.jump());
        } else {
            loop(statement);
        }
        code.free = free;
    }

    /** Each run of a declaration makes new boxes, so closures from different rounds of a loop share nothing. */
    private void bind(List<Variable> variables, int firstRegister) {
        int register = firstRegister;
        for (Variable variable : variables) {
            variable.register = register++;
            if (variable.boxed) {
                code.emit(Op.BOX, variable.register, 0, 0);
            }
        }
    }

    private void assign(Statement.Assign assign) {
        List<Expression> targets = assign.targets();
        boolean single = targets.size() == 1 && assign.values().size() == 1;
        if (single && targets.get(0) instanceof Expression.Local local) {
            assign(local.variable(), assign.values().get(0));
            return;
        }
        // With several targets, tables and keys are copied, as one of the assignments may change a variable among them.
        int[] tables = new int[targets.size()];
        int[] keys = new int[targets.size()];
        for (int i = 0; i < targets.size(); i++) {
            if (targets.get(i) instanceof Expression.Index index) {
                tables[i] = single ? expressions.register(index.table()) : expressions.push(index.table());
                keys[i] = single || index.key() instanceof Expression.Constant
                        ? expressions.operand(index.key())
                        : expressions.push(index.key());
            }
        }
        int first = single ? expressions.operand(assign.values().get(0)) : code.free;
        if (!single) {
            expressions.pushExactly(assign.values(), targets.size());
        }
        code.at(assign.line());
        for (int i = targets.size() - 1; i >= 0; i--) {
            if (targets.get(i) instanceof Expression.Index index) {
                code.emit(Op.SET, tables[i], keys[i], first + i, expressions.origin(index.table()));
            } else if (targets.get(i) instanceof Expression.Global global) {
                code.emit(Op.SET_GLOBAL, 0, code.constant(global.name()), first + i);
            } else {
                set(((Expression.Local) targets.get(i)).variable(), first + i);
            }
        }
    }

    private void assign(Variable variable, Expression value) {
        int free = code.free;
        if (variable.boxed) {
            set(variable, expressions.operand(value));
        } else {
            expressions.store(value, variable.register);
        }
        code.free = free;
    }

    private void set(Variable variable, int operand) {
        int upvalue = expressions.upvalue(variable);
        if (upvalue >= 0) {
            code.emit(Op.SET_UPVALUE, upvalue, operand, 0);
        } else {
            code.emit(variable.boxed ? Op.SET_BOXED : Op.MOVE, variable.register, operand, 0);
        }
    }

    private void conditional(Statement.If conditional) {
        List<Integer> done = new ArrayList<>();
        int left = conditional.branches().size();
        for (Statement.Branch branch : conditional.branches()) {
            List<Integer> skips = new ArrayList<>();
            expressions.jumpIf(branch.condition(), false, skips);
            block(branch.body());
            if (--left > 0 || !conditional.otherwise().isEmpty()) {
                done.add(code.jump());
            }
            skips.forEach(code::land);
        }
        block(conditional.otherwise());
        done.forEach(code::land);
    }

    /** A tail call of a native function is an ordinary one, and the return after it passes its results on. */
    private void result(List<Expression> values) {
        int first = code.free;
        if (values.size() == 1 && values.get(0) instanceof Expression.Call call) {
            expressions.call(call, Op.TAIL_CALL, Op.ALL);
            code.emit(Op.RETURN, first, ~0, 0);
        } else if (values.size() == 1 && !values.get(0).isOpen()) {
            code.emit(Op.RETURN, expressions.register(values.get(0)), 1, 0);
        } else {
            code.emit(Op.RETURN, first, expressions.pushAll(values), 0);
        }
    }

    private void loop(Statement statement) {
        List<Integer> outer = breaks;
        breaks = new ArrayList<>();
        int start = code.size();
        if (statement instanceof Statement.While loop) {
            expressions.jumpIf(loop.condition(), false, breaks);
            block(loop.body());
            code.at(loop.line()).emit(Op.LOOP, 0, 0, start);
        } else if (statement instanceof Statement.Repeat loop) {
            loop.body().forEach(this::statement);
            expressions.jumpIf(loop.condition(), true, breaks);
            code.at(loop.line()).emit(Op.LOOP, 0, 0, start);
        } else if (statement instanceof Statement.Count loop) {
            count(loop);
        } else {
            iterate((Statement.Iterate) statement);
        }
        breaks.forEach(code::land);
        breaks = outer;
    }

    private void count(Statement.Count loop) {
        int state = code.free;
        loop.range().forEach(expressions::push);
        int entry = code.at(loop.line()).emit(Op.START_COUNT, state, 0, 0);
        bind(List.of(loop.variable()), code.take(1));
        block(loop.body());
        code.land(entry);
        code.at(loop.line()).emit(Op.COUNT, state, 0, entry + 1);
    }

    private void iterate(Statement.Iterate loop) {
        int state = code.free;
        expressions.pushExactly(loop.iterator(), LOOP_STATE);
        int entry = code.jump();
        bind(loop.variables(), code.take(loop.variables().size()));
        block(loop.body());
        code.land(entry);
        code.free = state + LOOP_STATE;
        for (int i = 0; i < LOOP_STATE; i++) {
            code.emit(Op.MOVE, code.take(1), state + i, 0);
        }
        code.at(loop.line())
                .emit(Op.CALL, state + LOOP_STATE, 2, loop.variables().size());
        code.emit(Op.ITERATE, state, 0, entry + 1);
    }
}
