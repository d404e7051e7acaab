package io.russet.server.script;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.client.Client;
import io.russet.server.command.Call;
import io.russet.server.command.CommandError;
import io.russet.server.command.Flag;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One run of a script or function. */
public final class ScriptRun {
    public final Client caller;
    public final String name;
    public final boolean isFunction;

    /** Null for a script that declares none, and is judged command by command. */
    public final @Nullable Set<ScriptFlag> flags;

    public final boolean isReadOnly;

    /** The command that began it. Valid while it runs. */
    public final List<Bytes> request;

    public long startNanos;

    /** It cannot be stopped any more, nor refused for a reason that has come up since. */
    public boolean hasWritten;

    /** It has failed in a way that another node would not have. */
    public boolean hasDiverged;

    /** The cluster slot of its keys so far, or -1. */
    public int slot;

    public boolean wantsResp3;
    public boolean toFile = true;
    public boolean toReplicas = true;
    public boolean isKilled;

    public ScriptRun(Call call, String name, boolean isFunction, @Nullable Set<ScriptFlag> flags) {
        this.name = name;
        this.isFunction = isFunction;
        this.flags = flags;
        caller = call.client();
        request = call.arguments();
        slot = caller.slot;
        isReadOnly = call.command().has(Flag.READONLY) || declares(ScriptFlag.NO_WRITES);
    }

    public boolean declares(ScriptFlag flag) {
        return flags != null && flags.contains(flag);
    }

    /** What other clients get once it has run for too long. */
    public CommandError busyError() {
        return CommandError.coded(
                "BUSY",
                "Redis is busy running a script. You can only call " + (isFunction ? "FUNCTION" : "SCRIPT")
                        + " KILL or SHUTDOWN NOSAVE.");
    }
}
