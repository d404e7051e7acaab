package io.russet.lua.compiler;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A function's instructions while they are written, with its constants and its registers, which are taken like a stack. */
final class Code {
    private static final int MAX_REGISTERS = 250;
    private static final int MAX_DEPTH = 1000;

    final ChunkName chunk;
    final List<@Nullable Object> constants = new ArrayList<>();
    final List<Prototype> inner = new ArrayList<>();
    long[] instructions = new long[16];
    int[] lines = new int[16];

    @Nullable
    Origin[][] origins = new Origin[16][];

    int mostRegisters;

    /** The first register that is not taken. */
    int free;

    private final Map<@Nullable Object, Integer> constantIndexes = new HashMap<>();
    private int size;
    private int line = 1;
    private int depth;

    Code(ChunkName chunk, int depth) {
        this.chunk = chunk;
        this.depth = depth;
    }

    Code forInnerFunction() {
        return new Code(chunk, depth).at(line);
    }

    int size() {
        return size;
    }

    /** Sets the line of the instructions that follow. */
    Code at(int sourceLine) {
        line = sourceLine;
        return this;
    }

    /** Returns its index. */
    int emit(int op, int a, int b, int c, @Nullable Origin... operands) {
        if (size == instructions.length) {
            instructions = Arrays.copyOf(instructions, 2 * size);
            lines = Arrays.copyOf(lines, 2 * size);
            origins = Arrays.copyOf(origins, 2 * size);
        }
        instructions[size] = Op.encode(op, a, b, c);
        lines[size] = line;
        if (operands.length > 0) {
            origins[size] = operands;
        }
        return size++;
    }

    int jump() {
        return emit(Op.JUMP, 0, 0, 0);
    }

    /** Makes a jump go to the next instruction. */
    void land(int jump) {
        instructions[jump] |= Op.encode(0, 0, 0, size);
    }

    /** As an operand. */
    int constant(@Nullable Object value) {
        return ~constantIndexes.computeIfAbsent(value, unused -> {
            constants.add(value);
            return constants.size() - 1;
        });
    }

    /** Returns the first. */
    int take(int registers) {
        free += registers;
        mostRegisters = Math.max(mostRegisters, free);
        if (free > MAX_REGISTERS) {
            throw chunk.syntaxError(line, "function or expression too complex");
        }
        return free - registers;
    }

    /** A chain such as {@code a + b + c} nests in the tree, though not in the source. */
    void descend() {
        if (++depth > MAX_DEPTH) {
            throw chunk.syntaxError(line, "chunk has too many syntax levels");
        }
    }

    void ascend() {
        depth--;
    }
}
