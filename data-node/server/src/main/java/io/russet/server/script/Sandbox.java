package io.russet.server.script;

import static java.util.Objects.requireNonNull;

import io.russet.lua.library.Libraries;
import io.russet.lua.library.MathLibrary;
import io.russet.lua.library.ProtectedCalls;
import io.russet.lua.value.Census;
import io.russet.lua.value.LuaError;
import io.russet.lua.value.Table;
import io.russet.lua.value.Text;
import io.russet.lua.value.Userdata;
import io.russet.lua.vm.Args;
import io.russet.lua.vm.Frame;
import io.russet.lua.vm.Lua;
import io.russet.lua.vm.LuaFrame;
import io.russet.lua.vm.Native;
import io.russet.lua.vm.Values;
import io.russet.protocol.bytes.Bytes;
import io.russet.server.command.Call;
import io.russet.server.command.CommandError;
import io.russet.server.command.Request;
import io.russet.server.log.Log;
import io.russet.server.stats.ServerStats;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** A Lua state whose globals and libraries are read-only, and the running of a script in it up to its reply. */
public final class Sandbox {
    private static final Text INDEX = Text.constant("__index");
    private static final Text NO_MEMORY = Text.constant("not enough memory");

    /** An idle state of this size or more is not measured again just for {@code INFO}. */
    private static final long QUICKLY_MEASURED_BYTES = 1 << 20;

    final Lua lua;
    final RedisApi api;
    final Table globals;

    private final Means means;
    private final MathLibrary math = new MathLibrary();

    /** What every sandbox needs. Each may hold {@code memoryBytes}. */
    public record Means(ScriptHost host, Log log, ServerStats stats, RandomGenerator random, long memoryBytes) {}

    /** {@code additions} may add to the table {@code redis}, and {@code kept} shows the values that the owner holds. */
    Sandbox(Means means, Consumer<Table> additions, Consumer<Census> kept) {
        this.means = means;
        lua = new Lua(means.memoryBytes, census -> {
            census.reach(globals());
            kept.accept(census);
        });
        math.seed(means.random.nextInt());
        api = new RedisApi(means.host, means.log);
        Table redis = api.open(lua.meter);
        additions.accept(redis);
        globals = Libraries.open(lua, math)
                .with("redis", redis)
                .with("pcall", new Native(args -> ProtectedCalls.call(args, Sandbox::plainError)));
        seal(globals);
        lua.meter.setHost(this::takeTurn);
    }

    /** Makes a table read-only, and reading what it lacks an error. */
    void seal(Table table) {
        table.setMetatable(ReplyKeys.table(lua.meter, INDEX, new Native(args -> {
            Text name = Values.toText(args.get(2));
            throw args.error(
                    name == null
                            ? "Second argument to luaProtectedTableError must be a string or number"
                            : "Script attempted to access nonexistent global variable '"
                                    + Request.excerpt(Bytes.wrap(name.bytes())) + "'");
        })));
        table.freeze();
    }

    long usedBytes() {
        if (means.host.running() == null && lua.meter.liveBytes() < QUICKLY_MEASURED_BYTES) {
            lua.meter.takeCensus();
        }
        return lua.meter.liveBytes();
    }

    /** The arguments of a request from one index up to another, as an array. */
    Table strings(List<Bytes> request, int from, int to) {
        return requireNonNull(lua.meter.build(() -> {
            Table table = new Table(lua.meter, to - from, 0);
            for (int i = from; i < to; i++) {
                Bytes word = request.get(i);
                table.set(i - from + 1, lua.meter.text(word.array(), word.offset(), word.offset() + word.length()));
            }
            return table;
        }));
    }

    /** Gives the call its reply. What the script has changed stays changed if it fails. */
    void run(Call call, ScriptRun run, Table environment, Supplier<@Nullable Object> body) {
        means.host.begin(run);
        if (run.caller.origin.isReplayed()) {
            // Redis before 7.0 logged whole scripts, and gave each the same random numbers.
            math.seed(0);
        }
        lua.setGlobals(environment);
        Object result = null;
        String error = null;
        boolean isCounted = false;
        try {
            result = Values.first(body.get());
        } catch (LuaError | Stop | StackOverflowError | OutOfMemoryError e) {
            Object value = valueOf(e);
            error = describeError(value, run) + placeOfError(run);
            isCounted = value instanceof Table table && Values.isTrue(table.get(ReplyKeys.COUNTED));
        } finally {
            lua.unwind(null);
            lua.setGlobals(environment);
            means.host.end(run);
        }
        if (run.hasDiverged && run.caller.origin.isReplayed()) {
            throw CommandError.unsupported("the script needs a command, or more memory, than this node has");
        }
        ResultWriter writer = new ResultWriter(call, run, means.stats, means.memoryBytes);
        if (error == null) {
            writer.write(result, 0);
        } else {
            writer.error(error, isCounted);
        }
    }

    /** The message in an error of the {@code redis} table; any other as it is. */
    static @Nullable Object plainError(@Nullable Object error) {
        Text message = error instanceof Table table ? Values.toText(table.get(ReplyKeys.ERROR)) : null;
        return message == null ? error : message;
    }

    /** Gives the host's turns back to the running script, after someone else has had them. */
    void attendToRuns() {
        lua.meter.setHost(this::takeTurn);
    }

    private @Nullable Table globals() {
        return globals;
    }

    private void takeTurn() {
        ScriptRun run = requireNonNull(means.host.running());
        means.host.takeTurn(run);
        Stop.ifKilled(run);
    }

    private String placeOfError(ScriptRun run) {
        Frame frame = lua.frame();
        frame = frame instanceof Args ? frame.up(1) : frame;
        String where = frame instanceof LuaFrame code ? code.chunk().source() + ":" + code.line() : "=[C]:-1";
        return lua.frame() == null ? "" : " script: " + run.name + ", on " + where + ".";
    }

    private static @Nullable Object valueOf(Throwable cause) {
        if (cause instanceof LuaError error) {
            return error.value();
        }
        if (cause instanceof Stop) {
            return Text.of(String.valueOf(cause.getMessage()));
        }
        return cause instanceof StackOverflowError ? Text.of("C stack overflow") : NO_MEMORY;
    }

    /** It runs no Lua, so the frames stay as the error left them. */
    private String describeError(@Nullable Object value, ScriptRun run) {
        if (value instanceof Table) {
            return plainError(value) instanceof Text message ? ResultWriter.line(message) : "ERR unknown error";
        }
        String text = value instanceof Userdata ? "userdata" : String.valueOf(lua.operations.describe(value));
        run.hasDiverged |= text.startsWith(NO_MEMORY.toString());
        return ResultWriter.line(Text.of("ERR " + text));
    }
}
