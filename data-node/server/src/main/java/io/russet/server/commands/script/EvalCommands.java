package io.russet.server.commands.script;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.command.Call;
import io.russet.server.command.Category;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declarations;
import io.russet.server.command.Flag;
import io.russet.server.command.Tip;
import io.russet.server.script.ScriptCache;
import io.russet.server.script.ScriptFlag;
import io.russet.server.script.ScriptHost;
import io.russet.server.script.Scripts;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** EVAL, EVALSHA and SCRIPT. */
public final class EvalCommands {
    private static final int DIGEST_LENGTH = 40;

    private final Scripts scripts;
    private final ScriptHost host;

    public EvalCommands(Scripts scripts, ScriptHost host) {
        this.scripts = scripts;
        this.host = host;
    }

    public void declare(CommandTable table) {
        Declarations group = table.group(Category.SCRIPTING);
        Invocations.declare(group, "eval", Scripts::flagsOf, this::evaluate);
        Invocations.declare(group, "evalsha", this::flagsOfCached, this::evaluateCached);

        Declarations script = group.container("script");
        script.command("load", 3)
                .with(Flag.NOSCRIPT, Flag.STALE)
                .tips(Tip.TO_ALL_NODES, Tip.ALL_SUCCEED)
                .help("<script>", "Compiles and keeps a script, and gives its SHA-1 digest.")
                .runs(call ->
                        call.reply().bulk(scripts.obtain(call.arg(2), true).digest()));
        script.command("exists", -3)
                .with(Flag.NOSCRIPT)
                .tips(Tip.TO_ALL_SHARDS, Tip.ALL_TRUE)
                .help("<sha1> ...", "Says of each digest whether its script is kept.")
                .runs(this::exist);
        script.command("flush", -2)
                .with(Flag.NOSCRIPT)
                .tips(Tip.TO_ALL_NODES, Tip.ALL_SUCCEED)
                .help("[ASYNC|SYNC]", "Forgets all scripts.")
                .runs(this::flush);
        script.command("debug", 3)
                .with(Flag.NOSCRIPT)
                .help("YES|SYNC|NO", "Fails unless it is given NO, as there is no debugger.")
                .runs(EvalCommands::debug);
        Invocations.declareKill(script, host, false);
    }

    private void evaluate(Call call) {
        int firstValue = Invocations.firstValue(call, CommandError.NOT_AN_INTEGER);
        scripts.run(call, scripts.obtain(call.arg(1), false), firstValue);
    }

    private void evaluateCached(Call call) {
        int firstValue =
                call.arg(1).length() == DIGEST_LENGTH ? Invocations.firstValue(call, CommandError.NOT_AN_INTEGER) : 0;
        ScriptCache.Script script = scripts.cache().find(call.arg(1));
        if (script == null) {
            throw call.client().origin.isReplayed()
                    ? CommandError.unsupported("the script was never sent, or has left the cache")
                    : CommandError.coded("NOSCRIPT", "No matching script. Please use EVAL.");
        }
        scripts.run(call, script, firstValue);
    }

    private @Nullable Set<ScriptFlag> flagsOfCached(Bytes digest) {
        ScriptCache.Script script = scripts.cache().find(digest);
        return script == null ? null : script.flags();
    }

    private void exist(Call call) {
        call.reply().array(call.count() - 2L);
        call.argsFrom(2).forEach(digest -> call.reply().integer(scripts.cache().find(digest) != null));
    }

    private void flush(Call call) {
        if (!Invocations.isFlushMode(call)) {
            throw CommandError.of("SCRIPT FLUSH only support SYNC|ASYNC option");
        }
        scripts.flush();
        call.reply().ok();
    }

    private static void debug(Call call) {
        if (!call.arg(2).is("no")) {
            throw CommandError.of(
                    call.arg(2).is("yes") || call.arg(2).is("sync")
                            ? "the Lua debugger is not supported"
                            : "Use SCRIPT DEBUG YES/SYNC/NO");
        }
        call.reply().ok();
    }
}
