package io.russet.lua.vm;

import static java.util.Objects.requireNonNull;

import io.russet.lua.compiler.Op;
import io.russet.lua.compiler.Prototype;
import io.russet.lua.value.Meter;
import io.russet.lua.value.Table;
import io.russet.lua.value.Text;
import org.jspecify.annotations.Nullable;

/** Runs instructions. The usual cases are here, and what needs a conversion or a metamethod is in {@link Operations}. */
final class Interpreter {
    private final Lua lua;
    private final Meter meter;
    private final Operations operations;

    /** What the frame that has just ended the loop gave. */
    private @Nullable Object outcome;

    Interpreter(Lua lua) {
        this.lua = lua;
        meter = lua.meter;
        operations = lua.operations;
    }

    /** Goes on until a frame returns to Java, or yields. */
    @Nullable
    Object run(LuaFrame start) {
        for (LuaFrame frame = start; frame != null; frame = runUntilSwitch(frame)) {
            lua.frame = frame;
        }
        Object results = outcome;
        outcome = null;
        return results;
    }

    /** Returns the frame to go on with. */
    private @Nullable LuaFrame runUntilSwitch(LuaFrame frame) {
        Closure closure = frame.closure;
        long[] code = closure.prototype.code;
        @Nullable Object[] k = closure.prototype.constants;
        @Nullable Object[] r = frame.registers;
        int pc = frame.pc;
        while (true) {
            long instruction = code[pc++];
            frame.pc = pc;
            int a = Op.a(instruction);
            int b = Op.b(instruction);
            int c = Op.c(instruction);
            switch (Op.op(instruction)) {
                case Op.MOVE -> r[a] = value(r, k, b);
                case Op.BOX -> r[a] = new Box(r[a]);
                case Op.GET_BOXED -> r[a] = box(r[b]).value;
                case Op.SET_BOXED -> box(r[a]).value = value(r, k, b);
                case Op.GET_UPVALUE -> r[a] = closure.upvalues[b].value;
                case Op.SET_UPVALUE -> closure.upvalues[a].value = value(r, k, b);
                case Op.GET_GLOBAL -> r[a] = get(closure.environment, k[~b]);
                case Op.SET_GLOBAL -> operations.set(closure.environment, k[~b], value(r, k, c));
                case Op.GET -> r[a] = get(value(r, k, b), value(r, k, c));
                case Op.SET -> operations.set(r[a], value(r, k, b), value(r, k, c));
                case Op.NEW_TABLE -> r[a] = new Table(meter, b, c);
                case Op.SET_ITEMS -> setItems(frame, a, b, c);
                case Op.ADD -> r[a] = calculate(Op.ADD, value(r, k, b), value(r, k, c));
                case Op.SUBTRACT -> r[a] = calculate(Op.SUBTRACT, value(r, k, b), value(r, k, c));
                case Op.NEGATE -> r[a] = calculate(Op.NEGATE, value(r, k, b), value(r, k, b));
                case Op.NOT -> r[a] = !Values.isTrue(value(r, k, b));
                case Op.LENGTH -> r[a] = operations.length(value(r, k, b));
                case Op.CONCATENATE -> r[a] = operations.concatenate(r, b, c);
                case Op.JUMP -> pc = c;
                case Op.LOOP -> pc = loopTo(c);
                case Op.TEST -> pc = Values.isTrue(value(r, k, b)) == (a != 0) ? c : pc;
                case Op.EQUAL -> pc = branch(operations.equal(value(r, k, b), value(r, k, c)), a, code, pc);
                case Op.LESS -> pc = branch(operations.less(value(r, k, b), value(r, k, c)), a, code, pc);
                case Op.AT_MOST -> pc = branch(operations.atMost(value(r, k, b), value(r, k, c)), a, code, pc);
                case Op.START_COUNT -> pc = startCount(r, a, c);
                case Op.COUNT -> pc = count(r, a) ? loopTo(c) : pc;
                case Op.ITERATE -> {
                    r[a + 2] = r[a + 3];
                    pc = r[a + 2] == null ? pc : c;
                }
                case Op.CLOSURE -> r[a] = close(frame, closure.prototype.inner[b]);
                case Op.VARARGS -> frame.receive(a, c, frame.varargs);
                case Op.CALL, Op.TAIL_CALL -> {
                    LuaFrame next = call(frame, a, b, c, Op.op(instruction) == Op.TAIL_CALL);
                    if (next != frame) {
                        return next;
                    }
                }
                case Op.RETURN -> {
                    return leave(frame, frame.gather(a, b));
                }
                default -> r[a] = calculate(Op.op(instruction), value(r, k, b), value(r, k, c));
            }
        }
    }

    private static @Nullable Object value(@Nullable Object[] registers, @Nullable Object[] constants, int operand) {
        return operand >= 0 ? registers[operand] : constants[~operand];
    }

    private static Box box(@Nullable Object register) {
        return (Box) requireNonNull(register);
    }

    private static int branch(boolean truth, int wanted, long[] code, int jump) {
        return truth == (wanted != 0) ? Op.c(code[jump]) : jump + 1;
    }

    private int loopTo(int target) {
        meter.step();
        return target;
    }

    private @Nullable Object get(@Nullable Object container, @Nullable Object key) {
        if (container instanceof Table table) {
            Object value = key instanceof Text name ? table.get(name) : table.get(key);
            if (value != null || table.metatable() == null) {
                return value;
            }
        }
        return operations.get(container, key);
    }

    private @Nullable Object calculate(int op, @Nullable Object left, @Nullable Object right) {
        return left instanceof Double x && right instanceof Double y
                ? (Object) Operations.calculate(op, x, y)
                : operations.arithmetic(op, left, right);
    }

    private static void setItems(LuaFrame frame, int register, int count, int before) {
        Table table = (Table) requireNonNull(frame.registers[register]);
        @Nullable Object[] items = Values.all(frame.gather(register + 1, count));
        table.reserve(before + items.length);
        for (int i = 0; i < items.length; i++) {
            table.set(before + i + 1, items[i]);
        }
    }

    private int startCount(@Nullable Object[] r, int state, int target) {
        double start = bound(r[state], "initial value");
        r[state + 1] = bound(r[state + 1], "limit");
        double step = bound(r[state + 2], "step");
        r[state + 2] = step;
        r[state] = start - step;
        return target;
    }

    private double bound(@Nullable Object value, String what) {
        Double number = Values.toNumber(value);
        if (number == null) {
            throw lua.error("'for' " + what + " must be a number");
        }
        return number;
    }

    private static boolean count(@Nullable Object[] r, int state) {
        double step = (Double) requireNonNull(r[state + 2]);
        double limit = (Double) requireNonNull(r[state + 1]);
        Double counter = (Double) requireNonNull(r[state]) + step;
        r[state] = counter;
        r[state + 3] = counter;
        return step > 0 ? counter <= limit : counter >= limit;
    }

    private Closure close(LuaFrame frame, Prototype prototype) {
        Box[] upvalues = new Box[prototype.captures.length];
        meter.charge(Closure.BYTES + 2L * Box.BYTES * upvalues.length);
        for (int i = 0; i < upvalues.length; i++) {
            int source = prototype.captures[i];
            upvalues[i] = source >= 0 ? box(frame.registers[source]) : frame.closure.upvalues[~source];
        }
        return new Closure(prototype, upvalues, frame.closure.environment);
    }

    /** Returns the frame to go on with, which after a native function is the same. */
    private @Nullable LuaFrame call(LuaFrame frame, int base, int givenCount, int wanted, boolean isTail) {
        meter.step();
        Object callee = frame.registers[base];
        @Nullable Object[] arguments = frame.registers;
        int from = base + 1;
        int count = givenCount;
        if (count < 0 || !(callee instanceof Callable)) {
            arguments = Values.all(frame.gather(from, count));
            if (!(callee instanceof Callable)) {
                arguments = Values.prepend(callee, arguments);
                callee = operations.callHandler(callee, frame.origin(0));
            }
            from = 0;
            count = arguments.length;
        }
        if (callee instanceof Closure closure) {
            LuaFrame entered = lua.enter(isTail ? frame.caller : frame, closure, arguments, from, count);
            entered.returnsToJava = isTail && frame.returnsToJava;
            entered.tailCalls = isTail ? frame.tailCalls + 1 : 0;
            return entered;
        }
        Object results = lua.callNative((Native) callee, arguments, from, count);
        if (results == Coroutine.YIELD) {
            outcome = results;
            return null;
        }
        frame.receive(base, wanted, results);
        return frame;
    }

    private @Nullable LuaFrame leave(LuaFrame frame, @Nullable Object results) {
        if (frame.returnsToJava) {
            lua.frame = frame.caller;
            outcome = results;
            return null;
        }
        LuaFrame caller = (LuaFrame) requireNonNull(frame.caller);
        long call = caller.instruction();
        caller.receive(Op.a(call), Op.c(call), results);
        return caller;
    }
}
