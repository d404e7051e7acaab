package io.russet.server.engine;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.access.Authentication;
import io.russet.server.availability.Availability;
import io.russet.server.client.Account;
import io.russet.server.cluster.Router;
import io.russet.server.command.Arguments;
import io.russet.server.command.Command;
import io.russet.server.command.CommandError;
import io.russet.server.command.Flag;
import io.russet.server.config.SecurityDirectives;
import io.russet.server.script.ScriptFlag;
import io.russet.server.script.ScriptRun;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether a script may start, and whether it may run a command. Once it has written, the node's state no longer refuses it,
 * as stopping it halfway would leave its work half done. Memory that is truly gone and the size of its effects still do.
 */
final class ScriptAdmission {
    private final Parts parts;
    private final Availability availability;
    private final MemoryGuard memory;
    private final long maxEffectBytes;

    ScriptAdmission(Parts parts, MemoryGuard memory) {
        this.parts = parts;
        this.memory = memory;
        availability = parts.availability;
        maxEffectBytes = parts.environment.budget().scriptEffectBytes();
    }

    /** The request has been admitted by the script's flags. But in a transaction the script may have been loaded only since. */
    void checkStart(ScriptRun run) {
        if (run.caller.origin.isReplayed()) {
            return;
        }
        if (parts.router != null && run.declares(ScriptFlag.NO_CLUSTER)) {
            throw CommandError.of("Can not run script on cluster, 'no-cluster' flag is set.");
        }
        if (!run.declares(ScriptFlag.ALLOW_STALE)) {
            refuseIn(Availability.Scope.FRESH_DATA);
        }
        if (run.flags != null && !run.declares(ScriptFlag.NO_WRITES)) {
            refuseWrites();
            if (run.isReadOnly) {
                throw CommandError.of("Can not execute a script with write flag using *_ro command.");
            }
        }
    }

    /** Returns the command that the request names, if it may run. */
    Command check(ScriptRun run, @Nullable Command command, Arguments request) {
        boolean limited = !run.caller.origin.isReplayed();
        if (command == null || (limited && !Admission.isKnownAs(command, request.get(0)))) {
            run.hasDiverged = true;
            throw CommandError.of("Unknown Redis command called from script");
        }
        if (!command.accepts(request.size())) {
            throw CommandError.of("Wrong number of args calling Redis command from script");
        }
        if (command.has(Flag.NOSCRIPT) && !(parts.scriptsMayDebug && isHarmless(command, run))) {
            throw CommandError.of("This Redis command is not allowed from script");
        }
        if (limited
                && availability.isRestricted()
                && !command.has(Flag.STALE)
                && availability.refusals().containsKey(Availability.Refusal.STALE)) {
            throw CommandError.of("Can not execute the command on a stale replica");
        }
        parts.authentication.authorizeInScript(run.caller, command, request);
        if (run.isReadOnly && command.isReplicated()) {
            throw CommandError.of("Write commands are not allowed from read-only scripts.");
        }
        if (limited && command.has(Flag.WRITE) && !run.hasWritten) {
            refuseWrites();
        }
        if (limited && command.isReplicated() && parts.stream.unitBytes() > maxEffectBytes) {
            throw CommandError.coded(
                    "OOM",
                    "a script's effects travel as one transaction, which may have " + (maxEffectBytes >> 20) + " MB");
        }
        if (limited && command.has(Flag.DENYOOM)) {
            memory.requireRoomInScript(request.totalBytes(), !run.hasWritten && !run.declares(ScriptFlag.ALLOW_OOM));
        }
        if (limited && parts.router != null) {
            keepToOneSlot(run, parts.router.routeInScript(run.caller, command, request));
        }
        return command;
    }

    /** A script that declares no flags may use any of this node's slots, as it could before there were flags. */
    private static void keepToOneSlot(ScriptRun run, int slot) {
        if (slot == Router.NO_SLOT || run.flags == null || run.declares(ScriptFlag.ALLOW_CROSS_SLOT_KEYS)) {
            return;
        }
        if (run.slot != Router.NO_SLOT && run.slot != slot) {
            throw CommandError.of("Script attempted to access keys that do not hash to the same slot");
        }
        run.slot = slot;
    }

    boolean permits(ScriptRun run, @Nullable Command command, List<Bytes> request) {
        if (command == null || !Admission.isKnownAs(command, request.get(0))) {
            throw CommandError.of("Invalid command passed to redis.acl_check_cmd()");
        }
        if (!command.accepts(request.size())) {
            throw CommandError.of("Wrong number of args for redis.acl_check_cmd()");
        }
        Account account = run.caller.account;
        return account == null || Authentication.check(account.user, command, request) == null;
    }

    /** Even for a test, a script can start no other, and cannot wait or change its session. */
    private boolean isHarmless(Command command, ScriptRun run) {
        return command.fullName().equals("client|list")
                || (command.runsIn(Command.Context.DEBUGGING)
                        && parts.config
                                .get(SecurityDirectives.ENABLE_DEBUG_COMMAND)
                                .allows(run.caller.isLocal()));
    }

    private void refuseWrites() {
        refuseIn(Availability.Scope.WRITES_AND_PING);
        refuseIn(Availability.Scope.WRITES);
    }

    private void refuseIn(Availability.Scope scope) {
        if (availability.isRestricted()) {
            availability.refusals().forEach((refusal, error) -> {
                if (refusal.scope == scope) {
                    throw CommandError.whole(error);
                }
            });
        }
    }
}
