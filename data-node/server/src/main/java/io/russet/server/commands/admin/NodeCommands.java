package io.russet.server.commands.admin;

import io.russet.server.client.ClientDescription;
import io.russet.server.command.Call;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Flag;
import io.russet.server.command.Request;
import io.russet.server.command.Suspension;
import io.russet.server.command.Tip;
import io.russet.server.log.Log;
import io.russet.server.shutdown.Shutdown;
import io.russet.server.system.Clock;
import io.russet.server.system.Version;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;

/** The node's clock, and stopping it. */
public final class NodeCommands {
    private static final long MICROS_PER_SECOND = 1_000_000;

    private final Clock clock;
    private final Shutdown shutdown;
    private final Log log;

    public NodeCommands(Clock clock, Shutdown shutdown, Log log) {
        this.clock = clock;
        this.shutdown = shutdown;
        this.log = log;
    }

    public void declare(CommandTable table) {
        table.group()
                .command("time", 1)
                .anyTime()
                .fast()
                .tips(Tip.RANDOM_OUTPUT)
                .runs(this::time);
        table.group()
                .command("shutdown", -1)
                .admin()
                .with(Flag.NO_MULTI, Flag.ALLOW_BUSY)
                .runs(this::shutDown);
        table.group().command("lolwut", -1).with(Flag.READONLY).fast().runs(NodeCommands::draw);
    }

    private static void draw(Call call) {
        if (call.isOption(1, "version", 1)) {
            call.longAt(2);
        }
        call.reply()
                .verbatim("   ,(\n (  `  )\n(       )\n `-._.-'\n\nRusset " + Version.RUSSET + ", for Redis ver. "
                        + Version.REDIS + "\n");
    }

    /** Time stands still in a script, to the millisecond by which keys expire. */
    private void time(Call call) {
        long micros = call.isInScript() ? call.nowMs() * 1000 : clock.unixMicros();
        call.reply().array(2);
        call.reply().bulk(Long.toString(micros / MICROS_PER_SECOND));
        call.reply().bulk(Long.toString(micros % MICROS_PER_SECOND));
    }

    /** Success has no reply: the connection closes. */
    private void shutDown(Call call) {
        Set<String> options = new HashSet<>();
        call.argsFrom(1).forEach(word -> options.add(Request.excerpt(word).toLowerCase(Locale.ROOT)));
        if (!Set.of("save", "nosave", "now", "force", "abort").containsAll(options)
                || (options.contains("save") && options.contains("nosave"))
                || (options.contains("abort") && options.size() > 1)) {
            throw CommandError.syntax();
        }
        if (options.contains("abort")) {
            if (!shutdown.abort()) {
                throw CommandError.of("No shutdown in progress.");
            }
            call.reply().ok();
            return;
        }
        log.notice("Stopping, as a client sent SHUTDOWN: " + ClientDescription.brief(call.client()));
        Suspension suspension = call.suspend();
        shutdown.request(
                Shutdown.Option.among(options), reason -> suspension.finish("Errors trying to SHUTDOWN. Check logs."));
    }
}
