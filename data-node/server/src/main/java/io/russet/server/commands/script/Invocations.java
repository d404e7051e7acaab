package io.russet.server.commands.script;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.command.Call;
import io.russet.server.command.Command;
import io.russet.server.command.CommandError;
import io.russet.server.command.Declarations;
import io.russet.server.command.Flag;
import io.russet.server.command.Handler;
import io.russet.server.command.KeyUse;
import io.russet.server.command.Tip;
import io.russet.server.script.ScriptFlag;
import io.russet.server.script.ScriptHost;
import io.russet.server.script.ScriptRun;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What the commands that run scripts and those that run functions have in common. */
final class Invocations {
    private Invocations() {}

    /** Declares a command and its read-only twin. {@code flags} finds what the request's script declares. */
    static void declare(
            Declarations group, String name, Function<Bytes, @Nullable Set<ScriptFlag>> flags, Handler handler) {
        Function<List<Bytes>, Command.@Nullable Traits> stated = request -> {
            Set<ScriptFlag> declared = flags.apply(request.get(1));
            return declared == null ? null : ScriptFlag.traits(declared);
        };
        Flag[] common = {Flag.NOSCRIPT, Flag.STALE, Flag.SKIP_MONITOR, Flag.NO_MANDATORY_KEYS};
        group.command(name, -3, KeyUse.READ_UPDATE.countedAt(2))
                .without(Flag.WRITE)
                .with(common)
                .also(Command.Context.REPLICATED, Command.Context.LONG)
                .traitsFrom(stated)
                .runs(handler);
        group.command(name + "_ro", -3, KeyUse.READ.countedAt(2))
                .with(common)
                .also(Command.Context.LONG)
                .traitsFrom(stated)
                .runs(handler);
    }

    /** The index of the first argument after the keys. */
    static int firstValue(Call call, String notANumber) {
        long keys = call.longAt(2, notANumber);
        if (keys > call.count() - 3) {
            throw CommandError.of("Number of keys can't be greater than number of args");
        }
        if (keys < 0) {
            throw CommandError.of("Number of keys can't be negative");
        }
        return 3 + (int) keys;
    }

    static void declareKill(Declarations container, ScriptHost host, boolean ofFunctions) {
        container
                .command("kill", 2)
                .with(Flag.NOSCRIPT, Flag.ALLOW_BUSY)
                .tips(Tip.TO_ALL_SHARDS, Tip.ONE_SUCCEEDS)
                .help(
                        "",
                        "Stops the " + (ofFunctions ? "function" : "script")
                                + " that is running, unless it has written.")
                .runs(call -> kill(call, host.running(), ofFunctions));
    }

    /** Freeing is the collector's work, so the two modes are the same. */
    static boolean isFlushMode(Call call) {
        return call.count() == 2
                || (call.count() == 3 && (call.arg(2).is("sync") || call.arg(2).is("async")));
    }

    private static void kill(Call call, @Nullable ScriptRun run, boolean ofFunctions) {
        if (run == null) {
            throw CommandError.coded("NOTBUSY", "No scripts in execution right now.");
        }
        if (run.hasWritten) {
            throw CommandError.coded(
                    "UNKILLABLE",
                    "Sorry the script already executed write commands against the dataset. You can either wait the script termination or kill the server in a hard way using the SHUTDOWN NOSAVE command.");
        }
        if (run.isFunction != ofFunctions) {
            throw run.busyError();
        }
        run.isKilled = true;
        call.reply().ok();
    }
}
