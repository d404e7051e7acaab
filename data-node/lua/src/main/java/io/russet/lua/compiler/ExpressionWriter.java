package io.russet.lua.compiler;

import static java.util.Objects.requireNonNull;

import io.russet.lua.value.Text;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns one function's expressions into instructions. */
final class ExpressionWriter {
    private static final int ITEMS_PER_BATCH = 50;

    private final Code code;
    private final List<Variable> upvalues;

    ExpressionWriter(Code code, List<Variable> upvalues) {
        this.code = code;
        this.upvalues = upvalues;
    }

    /** Its index among the upvalues, or -1 if it is this function's own. */
    int upvalue(Variable variable) {
        return upvalues.indexOf(variable);
    }

    /** Evaluates into the next register, which it takes and returns. */
    int push(Expression expression) {
        code.descend();
        int target = code.free;
        if (expression.isOpen()) {
            spread(expression, 1);
        } else if (expression instanceof Expression.Parenthesized parenthesized) {
            push(parenthesized.inner());
        } else if (expression instanceof Expression.Constructor constructor) {
            construct(constructor.fields());
        } else if (expression instanceof Expression.Logical logical) {
            choose(logical);
        } else {
            store(expression, target);
            code.take(1);
        }
        code.ascend();
        return target;
    }

    /** A constant or a variable stands for itself. Anything else is pushed. */
    int operand(Expression expression) {
        return expression instanceof Expression.Constant constant
                ? code.constant(constant.value())
                : register(expression);
    }

    int register(Expression expression) {
        return expression instanceof Expression.Local local && !local.variable().boxed
                ? local.variable().register
                : push(expression);
    }

    /** Pushes a list, and returns its count as instructions have it. */
    int pushAll(List<Expression> list) {
        for (int i = 0; i < list.size(); i++) {
            if (i == list.size() - 1 && list.get(i).isOpen()) {
                spread(list.get(i), Op.ALL);
                return ~i;
            }
            push(list.get(i));
        }
        return list.size();
    }

    /** Pushes a list, cut or filled with nils to this length. */
    void pushExactly(List<Expression> list, int length) {
        int end = code.free + length;
        for (int i = 0; i < list.size(); i++) {
            if (i == list.size() - 1 && list.get(i).isOpen()) {
                spread(list.get(i), Math.max(0, end - code.free));
            } else {
                push(list.get(i));
            }
        }
        while (code.free < end) {
            push(new Expression.Constant(null));
        }
        code.free = end;
    }

    /** Pushes so many values of a call or of {@code ...}. */
    void spread(Expression open, int wanted) {
        if (open instanceof Expression.Call call) {
            call(call, Op.CALL, wanted);
        } else {
            code.emit(Op.VARARGS, code.free, 0, wanted);
        }
        code.take(Math.max(0, wanted));
    }

    void call(Expression.Call call, int op, int wanted) {
        int base = push(call.callee());
        Text method = call.method();
        if (method != null) {
            code.emit(Op.MOVE, code.take(1), base, 0);
            code.at(call.line()).emit(Op.GET, base, base, code.constant(method), origin(call.callee()));
        }
        int count = pushAll(call.arguments());
        int self = method == null ? 0 : count < 0 ? -1 : 1;
        Origin origin = method == null ? origin(call.callee()) : new Origin(Origin.METHOD, method.toString());
        code.at(call.line()).emit(op, base, count + self, wanted, origin);
        code.free = base;
    }

    /** The target is written only when all else has been read, so it may be a variable that the expression uses. */
    void store(Expression expression, int target) {
        int free = code.free;
        if (expression instanceof Expression.Local local && local.variable().boxed) {
            int upvalue = upvalue(local.variable());
            code.emit(
                    upvalue < 0 ? Op.GET_BOXED : Op.GET_UPVALUE,
                    target,
                    upvalue < 0 ? local.variable().register : upvalue,
                    0);
        } else if (expression instanceof Expression.Global global) {
            code.at(global.line()).emit(Op.GET_GLOBAL, target, code.constant(global.name()), 0);
        } else if (expression instanceof Expression.Index index) {
            binary(Op.GET, target, index.table(), index.key(), false, index.line());
        } else if (expression instanceof Expression.Arithmetic sum) {
            binary(sum.op(), target, sum.left(), sum.right(), false, sum.line());
        } else if (expression instanceof Expression.Unary unary) {
            int operand = operand(unary.operand());
            code.at(unary.line()).emit(unary.op(), target, operand, 0, origin(unary.operand()));
        } else if (expression instanceof Expression.Concatenation concatenation) {
            concatenation.parts().forEach(this::push);
            @Nullable
            Origin[] origins = concatenation.parts().stream().map(this::origin).toArray(Origin[]::new);
            code.at(concatenation.line()).emit(Op.CONCATENATE, target, free, code.free - 1, origins);
        } else if (expression instanceof Expression.Comparison) {
            storeTruth(expression, target);
        } else if (expression instanceof Expression.Definition definition) {
            code.emit(Op.CLOSURE, target, define(definition), 0);
        } else {
            code.emit(Op.MOVE, target, operand(expression), 0);
        }
        code.free = free;
    }

    /** Writes jumps that are taken if the condition has this truth, and adds them to those that are still to land. */
    void jumpIf(Expression condition, boolean truth, List<Integer> jumps) {
        code.descend();
        int free = code.free;
        if (condition instanceof Expression.Parenthesized parenthesized) {
            jumpIf(parenthesized.inner(), truth, jumps);
        } else if (condition instanceof Expression.Unary unary && unary.op() == Op.NOT) {
            jumpIf(unary.operand(), !truth, jumps);
        } else if (condition instanceof Expression.Comparison test) {
            binary(test.op(), truth != test.negated() ? 1 : 0, test.left(), test.right(), test.swapped(), test.line());
            jumps.add(code.jump());
        } else if (condition instanceof Expression.Logical chain) {
            List<Integer> past = new ArrayList<>();
            int last = chain.terms().size() - 1;
            for (Expression term : chain.terms().subList(0, last)) {
                jumpIf(term, chain.stopsAtTrue(), chain.stopsAtTrue() == truth ? jumps : past);
            }
            jumpIf(chain.terms().get(last), truth, jumps);
            past.forEach(code::land);
        } else {
            jumps.add(code.emit(Op.TEST, truth ? 1 : 0, operand(condition), 0));
        }
        code.free = free;
        code.ascend();
    }

    @Nullable
    Origin origin(Expression expression) {
        if (expression instanceof Expression.Local local) {
            return new Origin(upvalue(local.variable()) < 0 ? "local" : "upvalue", local.variable().name);
        }
        if (expression instanceof Expression.Global global) {
            return new Origin("global", global.name().toString());
        }
        if (expression instanceof Expression.Index index) {
            return new Origin(
                    "field",
                    index.key() instanceof Expression.Constant key && key.value() instanceof Text name
                            ? name.toString()
                            : "?");
        }
        return expression instanceof Expression.Parenthesized parenthesized ? origin(parenthesized.inner()) : null;
    }

    /** A local variable is read when the operation runs, after the other operand has had its effects. So is one in a box. */
    private void binary(int op, int a, Expression left, Expression right, boolean swapped, int line) {
        boolean late = left instanceof Expression.Local local && upvalue(local.variable()) < 0;
        int first = late ? 0 : operand(left);
        int second = operand(right);
        first = late ? operand(left) : first;
        code.at(line).emit(op, a, swapped ? second : first, swapped ? first : second, origin(left), origin(right));
    }

    private void storeTruth(Expression condition, int target) {
        List<Integer> ifFalse = new ArrayList<>();
        jumpIf(condition, false, ifFalse);
        code.emit(Op.MOVE, target, code.constant(true), 0);
        int end = code.jump();
        ifFalse.forEach(code::land);
        code.emit(Op.MOVE, target, code.constant(false), 0);
        code.land(end);
    }

    private void choose(Expression.Logical chain) {
        List<Integer> decided = new ArrayList<>();
        int target = push(chain.terms().get(0));
        for (Expression term : chain.terms().subList(1, chain.terms().size())) {
            decided.add(code.emit(Op.TEST, chain.stopsAtTrue() ? 1 : 0, target, 0));
            code.free = target;
            push(term);
        }
        decided.forEach(code::land);
    }

    private void construct(List<Expression.Field> fields) {
        int items = (int) fields.stream().filter(field -> field.key() == null).count();
        Expression.Field last = fields.isEmpty() ? null : fields.get(fields.size() - 1);
        boolean open = last != null && last.key() == null && last.value().isOpen();
        int table = code.take(1);
        code.emit(Op.NEW_TABLE, table, roundedUp(open ? items - 1 : items), roundedUp(fields.size() - items));
        int stored = 0;
        for (Expression.Field field : fields.subList(0, fields.size() - (open ? 1 : 0))) {
            Expression key = field.key();
            int free = code.free;
            if (key != null) {
                int keyOperand = operand(key);
                int valueOperand = operand(field.value());
                code.at(field.line()).emit(Op.SET, table, keyOperand, valueOperand);
                code.free = free;
            } else if (push(field.value()) - table == ITEMS_PER_BATCH) {
                code.emit(Op.SET_ITEMS, table, ITEMS_PER_BATCH, stored);
                code.free = table + 1;
                stored += ITEMS_PER_BATCH;
            }
        }
        int waiting = code.free - table - 1;
        if (open) {
            spread(requireNonNull(last).value(), Op.ALL);
        }
        if (open || waiting > 0) {
            code.emit(Op.SET_ITEMS, table, open ? ~waiting : waiting, stored);
        }
        code.free = table + 1;
    }

    /** To four significant bits, as in the reference implementation: a table's size shows in the length of one with holes. */
    private static int roundedUp(int size) {
        int unit = Math.max(1, Integer.highestOneBit(size) >> 3);
        return (size + unit - 1) / unit * unit;
    }

    private int define(Expression.Definition definition) {
        int[] captures = definition.scope().upvalues.stream()
                .mapToInt(variable -> upvalue(variable) < 0 ? variable.register : ~upvalue(variable))
                .toArray();
        code.inner.add(StatementWriter.write(definition, code.forInnerFunction(), captures));
        return code.inner.size() - 1;
    }
}
