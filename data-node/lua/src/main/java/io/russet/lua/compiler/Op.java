package io.russet.lua.compiler;

/**
 * The instructions. Below, {@code R[x]} is a register, and {@code V[x]} is one too or, if {@code x} is negative, the constant
 * {@code ~x}. A negative count stands for {@code ~count} values and then the open ones, which the last call or {@code ...} gave.
 *
 * <pre>
 * | c: 24 | b: 24 | a: 8 | op: 8 |
 * </pre>
 */
public final class Op {
    /** As the number of wanted values: all, as the open ones. */
    public static final int ALL = -1;

    public static final int MOVE = 0; // R[a] = V[b]
    public static final int BOX = 1; // R[a] = a new box with R[a]
    public static final int GET_BOXED = 2; // R[a] = what R[b] holds
    public static final int SET_BOXED = 3; // R[a] holds V[b]
    public static final int GET_UPVALUE = 4; // R[a] = upvalue b
    public static final int SET_UPVALUE = 5; // upvalue a = V[b]
    public static final int GET_GLOBAL = 6; // R[a] = the global V[b]
    public static final int SET_GLOBAL = 7; // the global V[b] = V[c]
    public static final int GET = 8; // R[a] = V[b][V[c]]
    public static final int SET = 9; // R[a][V[b]] = V[c]
    public static final int NEW_TABLE = 10; // R[a] = a table with room for b items and c other keys
    public static final int SET_ITEMS = 11; // the b values after R[a] become its items after the first c
    public static final int ADD = 12; // R[a] = V[b] + V[c], and so on
    public static final int SUBTRACT = 13;
    public static final int MULTIPLY = 14;
    public static final int DIVIDE = 15;
    public static final int MODULO = 16;
    public static final int POWER = 17;
    public static final int NEGATE = 18; // R[a] = -V[b], and so on
    public static final int NOT = 19;
    public static final int LENGTH = 20;
    public static final int CONCATENATE = 21; // R[a] = R[b] .. ... .. R[c]
    public static final int JUMP = 22; // go to c
    public static final int LOOP = 23; // go back to c
    public static final int TEST = 24; // go to c if the truth of V[b] is a
    public static final int EQUAL = 25; // take the jump that follows if (V[b] == V[c]) is a, and so on
    public static final int LESS = 26;
    public static final int AT_MOST = 27;
    public static final int START_COUNT = 28; // check the counter, limit and step from R[a] on, and go to c
    public static final int COUNT = 29; // step the counter R[a]; within the limit, copy it to R[a + 3] and go to c
    public static final int ITERATE = 30; // unless R[a + 3] is nil, copy it to R[a + 2] and go to c
    public static final int CLOSURE = 31; // R[a] = a closure of inner function b
    public static final int VARARGS = 32; // c of the extra arguments, from R[a] on
    public static final int CALL = 33; // call R[a] with the b values after it; c results, from R[a] on
    public static final int TAIL_CALL = 34;
    public static final int RETURN = 35; // b values, from R[a] on

    static final int MAX_OPERAND = (1 << 23) - 1;

    private Op() {}

    public static int op(long instruction) {
        return (int) instruction & 0xff;
    }

    public static int a(long instruction) {
        return (int) instruction >>> 8 & 0xff;
    }

    public static int b(long instruction) {
        return (int) (instruction << 24 >> 40);
    }

    public static int c(long instruction) {
        return (int) (instruction >> 40);
    }

    static long encode(int op, int a, int b, int c) {
        return op | (long) a << 8 | (b & 0xffffffL) << 16 | (long) c << 40;
    }
}
