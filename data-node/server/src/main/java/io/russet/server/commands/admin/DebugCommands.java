package io.russet.server.commands.admin;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.changes.History;
import io.russet.server.command.Call;
import io.russet.server.command.Command;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Suspension;
import io.russet.server.commands.persistence.Digest;
import io.russet.server.persistence.Reloader;
import io.russet.storage.upkeep.ActiveExpiry;
import java.util.List;

/** The subcommands of DEBUG, for testing clients and the node. */
public final class DebugCommands {
    private static final List<String> HELP = List.of(
            "DEBUG <subcommand> [<arg> ...]. Subcommands are:",
            "CHANGE-REPL-ID",
            "    Starts a new replication history, so that every replica needs a full sync.",
            "DIGEST",
            "    Gives a fingerprint of all the data.",
            "DIGEST-VALUE <key> ...",
            "    Gives a fingerprint of each value.",
            "PROTOCOL <type>",
            "    Replies with a sample of a RESP3 type.",
            "RELOAD [NOSAVE]",
            "    Saves the RDB file, unless told not to, and replaces the data by what it holds.",
            "SET-ACTIVE-EXPIRE 0|1",
            "    With 0, expired keys are deleted only when they are asked for.",
            "SLEEP <seconds>",
            "    Holds up every client. The seconds may have a fraction.");

    private final ActiveExpiry expiry;
    private final Reloader reloader;
    private final History history;

    public DebugCommands(ActiveExpiry expiry, Reloader reloader, History history) {
        this.expiry = expiry;
        this.reloader = reloader;
        this.history = history;
    }

    public void declare(CommandTable table) {
        table.group()
                .command("debug", -2)
                .admin()
                .also(Command.Context.DEBUGGING)
                .runs(this::run);
    }

    private void run(Call call) {
        Bytes subcommand = call.arg(1);
        if (call.count() == 2 && subcommand.is("help")) {
            call.reply().array(HELP.size());
            HELP.forEach(call.reply()::status);
        } else if (call.count() == 2 && subcommand.is("change-repl-id")) {
            history.restart();
            call.reply().ok();
        } else if (call.count() == 2 && subcommand.is("digest")) {
            call.reply().status(new Digest().ofAll(call.keyspace()));
        } else if (subcommand.is("digest-value")) {
            digestValues(call);
        } else if (call.count() == 3 && subcommand.is("protocol")) {
            ProtocolSamples.write(call);
        } else if (subcommand.is("reload")) {
            reload(call);
        } else if (call.count() == 3 && subcommand.is("set-active-expire")) {
            expiry.enabled = call.longAt(2) != 0;
            call.reply().ok();
        } else if (call.count() == 3 && subcommand.is("sleep")) {
            sleep(call.doubleAt(2, CommandError.NOT_A_FLOAT));
            call.reply().ok();
        } else {
            throw CommandError.subcommandSyntax(call);
        }
    }

    /** Like the digest of all, it sees expired keys. */
    private static void digestValues(Call call) {
        Digest digest = new Digest();
        call.reply().array(call.count() - 2);
        for (Bytes key : call.argsFrom(2)) {
            call.reply().status(digest.ofValue(call.db().lookUp(key)));
        }
    }

    private void reload(Call call) {
        if (call.count() > 3 || (call.count() == 3 && !call.arg(2).is("nosave"))) {
            throw CommandError.of("DEBUG RELOAD only supports the NOSAVE option.");
        }
        if (call.isNested() || !reloader.canStart()) {
            throw CommandError.of("DEBUG RELOAD cannot run in a transaction, or while data is being loaded");
        }
        Suspension suspension = call.suspend();
        reloader.reload(
                call.count() == 2,
                failure -> suspension.finish(failure == null ? null : "Error trying to load the RDB dump: " + failure));
    }

    private static void sleep(double seconds) {
        try {
            Thread.sleep((long) Math.ceil(Math.max(0, seconds) * 1000));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
