package io.russet.lua.compiler;

import io.russet.lua.value.Census;
import io.russet.lua.value.Counted;
import io.russet.lua.value.Text;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A compiled function. Nothing may change its arrays. */
public final class Prototype extends Counted {
    /** What compiling takes of the heap for each token. */
    private static final int BYTES_PER_TOKEN = 192;

    private static final int BYTES = 256;
    private static final int BYTES_PER_INSTRUCTION = 48;

    public final ChunkName chunk;
    public final long[] code;
    public final @Nullable Object[] constants;
    public final Prototype[] inner;

    /** For each upvalue, the register of the enclosing function that has its box, or the complement of an upvalue of that. */
    public final int[] captures;

    public final int registers;
    public final int parameters;
    public final boolean keepsVarargs;

    /** Whether the register after the parameters gets the extra arguments as a table. */
    public final boolean needsArg;

    private final int[] lines;
    private final @Nullable Origin[][] origins;

    Prototype(Code written, Expression.Definition definition, int[] captures) {
        this.captures = captures;
        chunk = written.chunk;
        code = Arrays.copyOf(written.instructions, written.size());
        lines = Arrays.copyOf(written.lines, written.size());
        origins = Arrays.copyOf(written.origins, written.size());
        constants = written.constants.toArray();
        inner = written.inner.toArray(Prototype[]::new);
        registers = written.mostRegisters;
        parameters = definition.parameters().size();
        keepsVarargs = definition.scope().usesVarargs;
        needsArg = definition.arg() != null && !keepsVarargs;
    }

    /** Throws a {@link LuaError} that names the line of a mistake. It takes about so much memory at most. */
    public static Prototype compile(Text source, ChunkName name, long maxBytes) {
        Lexer lexer = new Lexer(source, name, Math.min(Op.MAX_OPERAND / 8, maxBytes / BYTES_PER_TOKEN));
        return StatementWriter.write(new Parser(lexer).chunk(), new Code(name, 0), new int[0]);
    }

    public int line(int instruction) {
        return lines[instruction];
    }

    /** Operands count from 0, in the order of the source. */
    public @Nullable Origin origin(int instruction, int operand) {
        @Nullable Origin[] known = origins[instruction];
        return known == null || operand >= known.length ? null : known[operand];
    }

    /** With its constants and inner functions. */
    public long bytes() {
        long bytes = BYTES + (long) BYTES_PER_INSTRUCTION * code.length;
        for (Object constant : constants) {
            bytes += Text.OVERHEAD_BYTES + (constant instanceof Text text ? text.length() : 0);
        }
        for (Prototype function : inner) {
            bytes += function.bytes();
        }
        return bytes;
    }

    @Override
    protected long count(Census census) {
        census.reach(constants);
        census.reach(inner);
        return BYTES + (long) BYTES_PER_INSTRUCTION * code.length;
    }
}
