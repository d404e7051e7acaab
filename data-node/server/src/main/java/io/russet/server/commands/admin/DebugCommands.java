package io.russet.server.commands.admin;

import io.russet.server.command.Call;
import io.russet.server.command.Command;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.storage.upkeep.ActiveExpiry;
import java.util.List;

/** The subcommands of DEBUG, for testing clients and the node. */
public final class DebugCommands {
    private final ActiveExpiry expiry;

    public DebugCommands(ActiveExpiry expiry) {
        this.expiry = expiry;
    }

    public void declare(CommandTable table) {
        table.group()
                .command("debug", -2)
                .admin()
                .also(Command.Context.DEBUGGING)
                .runs(this::run);
    }

    private void run(Call call) {
        if (call.count() == 2 && call.arg(1).is("help")) {
            List<String> lines = List.of(
                    "DEBUG <subcommand> [<arg> ...]. Subcommands are:",
                    "PROTOCOL <type>",
                    "    Replies with a sample of a RESP3 type.",
                    "SET-ACTIVE-EXPIRE 0|1",
                    "    With 0, expired keys are deleted only when they are asked for.",
                    "SLEEP <seconds>",
                    "    Holds up every client. The seconds may have a fraction.");
            call.reply().array(lines.size());
            lines.forEach(call.reply()::status);
        } else if (call.count() == 3 && call.arg(1).is("protocol")) {
            ProtocolSamples.write(call);
        } else if (call.count() == 3 && call.arg(1).is("set-active-expire")) {
            expiry.enabled = call.longAt(2) != 0;
            call.reply().ok();
        } else if (call.count() == 3 && call.arg(1).is("sleep")) {
            sleep(call.doubleAt(2, CommandError.NOT_A_FLOAT));
            call.reply().ok();
        } else {
            throw CommandError.subcommandSyntax(call);
        }
    }

    private static void sleep(double seconds) {
        try {
            Thread.sleep((long) Math.ceil(Math.max(0, seconds) * 1000));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
