package io.russet.server.commands.admin;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.config.Sizes;
import io.russet.server.changes.History;
import io.russet.server.command.Call;
import io.russet.server.command.Command;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Handler;
import io.russet.server.command.Request;
import io.russet.server.command.Suspension;
import io.russet.server.commands.cluster.BusFaults;
import io.russet.server.commands.persistence.Digest;
import io.russet.server.log.Log;
import io.russet.server.persistence.Reloader;
import io.russet.server.rdb.Payload;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.keyspace.ExpiryMode;
import io.russet.storage.memory.Memory;
import io.russet.storage.upkeep.ActiveExpiry;
import io.russet.storage.value.Layout;
import io.russet.storage.value.ValueSlot;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** The subcommands of DEBUG, for testing clients and the node. As in Redis, they are not commands of their own. */
public final class DebugCommands {
    private static final int ANY = Integer.MAX_VALUE;

    private final Map<String, Subcommand> subcommands = new TreeMap<>();
    private final Reloader reloader;

    private record Subcommand(int minWords, int maxWords, String arguments, String purpose, Handler handler) {}

    public DebugCommands(
            ActiveExpiry expiry,
            Reloader reloader,
            History history,
            Log log,
            Consumer<Boolean> pauseTicks,
            Consumer<Boolean> letScriptsDebug,
            Handler rewriteAll) {
        this.reloader = reloader;
        add(
                "change-repl-id",
                0,
                0,
                "",
                "Starts a new replication history, so that every replica needs a full sync.",
                confirmed(call -> history.restart()));
        add("config-rewrite-force-all", 0, 0, "", "Does a CONFIG REWRITE that writes the defaults too.", rewriteAll);
        add("loadaof", 0, 0, "", "Replaces the data by what the append-only file holds.", this::loadLog);
        add(
                "log",
                1,
                1,
                "<text>",
                "Writes the text to the log.",
                confirmed(call -> log.warning("DEBUG LOG: " + Request.excerpt(call.arg(2)))));
        add(
                "pause-cron",
                1,
                1,
                "0|1",
                "With 1, the work of each tick is left undone.",
                confirmed(call -> pauseTicks.accept(call.longAt(2) != 0)));
        add(
                "populate",
                1,
                3,
                "<count> [<prefix>] [<size>]",
                "Adds the strings key:0, key:1 and so on.",
                confirmed(DebugCommands::populate));
        add(
                "quicklist-packed-threshold",
                1,
                1,
                "<size>",
                "Gives each element of that size a block of its own, in a long list. 0 undoes it.",
                confirmed(DebugCommands::setLoneSize));
        add(
                "reload",
                0,
                ANY,
                "[NOSAVE]",
                "Saves the RDB file, unless told not to, and replaces the data by what it holds.",
                this::reload);
        add(
                "set-active-expire",
                1,
                1,
                "0|1",
                "With 0, expired keys are deleted only when they are asked for.",
                confirmed(call -> expiry.enabled = call.longAt(2) != 0));
        add(
                "sleep",
                1,
                1,
                "<seconds>",
                "Holds up every client. The seconds may have a fraction.",
                confirmed(DebugCommands::sleep));
        add("help", 0, 0, "", "Shows this list.", this::help);
        add(
                "set-disable-deny-scripts",
                1,
                1,
                "0|1",
                "With 1, scripts may call DEBUG and CLIENT LIST.",
                confirmed(call -> letScriptsDebug.accept(call.longAt(2) != 0)));
        addInspections();
    }

    private void addInspections() {
        add(
                "digest",
                0,
                0,
                "",
                "Gives a fingerprint of all the data.",
                call -> call.reply().status(new Digest().ofAll(call.keyspace())));
        add(
                "digest-value",
                0,
                ANY,
                "<key> ...",
                "Gives a fingerprint of each value, expired or not.",
                DebugCommands::digestValues);
        add(
                "error",
                1,
                1,
                "<text>",
                "Replies with the text as an error.",
                call -> call.reply().error(Request.excerpt(call.arg(2))));
        add("object", 1, 1, "<key>", "Says how a key is stored.", DebugCommands::describe);
        add("protocol", 1, 1, "<type>", "Replies with a sample of a RESP3 type.", ProtocolSamples::write);
    }

    public void declare(CommandTable table, BusFaults bus) {
        add(
                "clusterlink",
                3,
                3,
                "KILL TO|FROM|ALL <node-id>|ALL",
                "Closes links of the cluster bus.",
                confirmed(bus::closeLinks));
        add(
                "drop-cluster-packet-filter",
                1,
                1,
                "<type>",
                "Ignores the bus's packets of that type. -1 undoes it.",
                confirmed(bus::dropPackets));
        table.group()
                .command("debug", -2)
                .admin()
                .also(Command.Context.DEBUGGING)
                .runs(this::run);
    }

    private void add(String name, int minWords, int maxWords, String arguments, String purpose, Handler handler) {
        subcommands.put(name, new Subcommand(minWords, maxWords, arguments, purpose, handler));
    }

    private static Handler confirmed(Handler action) {
        return call -> {
            action.run(call);
            call.reply().ok();
        };
    }

    private void run(Call call) {
        Subcommand subcommand =
                subcommands.get(Request.shortExcerpt(call.arg(1)).toLowerCase(Locale.ROOT));
        if (subcommand == null || call.count() - 2 < subcommand.minWords || call.count() - 2 > subcommand.maxWords) {
            throw CommandError.subcommandSyntax(call);
        }
        subcommand.handler.run(call);
    }

    private void help(Call call) {
        call.reply().array(1 + 2L * subcommands.size());
        call.reply().status("DEBUG <subcommand> [<arg> ...]. Subcommands are:");
        subcommands.forEach((name, subcommand) -> {
            call.reply().status((name.toUpperCase(Locale.ROOT) + " " + subcommand.arguments).strip());
            call.reply().status("    " + subcommand.purpose);
        });
    }

    private static void digestValues(Call call) {
        Digest digest = new Digest();
        call.reply().array(call.count() - 2);
        for (Bytes key : call.argsFrom(2)) {
            call.reply().status(digest.ofValue(call.db().lookUp(key)));
        }
    }

    private static void describe(Call call) {
        Cell cell = call.db().lookUp(call.arg(2));
        if (!cell.exists()) {
            throw CommandError.noSuchKey();
        }
        call.reply()
                .status("Value at:0x" + Long.toHexString(cell.payload()) + " refcount:1 encoding:"
                        + cell.layout().encoding()
                        + " serializedlength:" + new Payload().valueBytes(cell) + " lru:" + cell.access()
                        + " lru_seconds_idle:" + call.keyspace().access().idleSeconds(cell.access())
                        + (cell.layout() == Layout.BLOCK_LIST
                                ? " ql_nodes:" + cell.list().runCount()
                                : ""));
    }

    /** Keys that exist stay as they are. It travels as a SET for each new one. */
    private static void populate(Call call) {
        long count = call.countAt(2);
        String prefix = call.count() > 3 ? call.arg(3).toString() : "key";
        long size = call.count() > 4 ? call.longAt(4, 0, Memory.MAX_BYTES) : 0;
        if (call.keyspace().expiry() != ExpiryMode.DELETE) {
            throw CommandError.of("DEBUG POPULATE needs a primary that takes writes");
        }
        for (long i = 0; i < count; i++) {
            Cell cell = call.db().write(Bytes.latin1(prefix + ":" + i));
            if (!cell.exists()) {
                byte[] text = Bytes.latin1("value:" + i).toArray();
                Bytes value = Bytes.wrap(size == 0 ? text : Arrays.copyOf(text, (int) size));
                cell.string().set(value, ValueSlot.NO_DEADLINE);
                call.replicateNow(List.of(Bytes.latin1("SET"), cell.key(), value));
            }
            call.keyspace().endCommand();
        }
    }

    private static void setLoneSize(Call call) {
        long bytes = Sizes.parse(call.arg(2).toString());
        if (bytes < 0 || bytes > (1L << 32) - (1 << 20)) {
            throw CommandError.of("argument must be a memory value bigger than 1 and smaller than 4gb");
        }
        call.keyspace().limits().listLoneBytes = bytes == 0 ? Long.MAX_VALUE : bytes;
    }

    private void reload(Call call) {
        if (call.count() > 3 || (call.count() == 3 && !call.arg(2).is("nosave"))) {
            throw CommandError.of("DEBUG RELOAD only supports the NOSAVE option.");
        }
        Suspension suspension = suspendForLoad(call);
        reloader.reload(
                call.count() == 2,
                failure -> suspension.finish(failure == null ? null : "Error trying to load the RDB dump: " + failure));
    }

    private void loadLog(Call call) {
        reloader.reloadLog(suspendForLoad(call)::finish);
    }

    private Suspension suspendForLoad(Call call) {
        if (call.isNested() || !reloader.canStart()) {
            throw CommandError.of("DEBUG " + call.arg(1).toString().toUpperCase(Locale.ROOT)
                    + " cannot run in a transaction, or while data is being loaded");
        }
        return call.suspend();
    }

    private static void sleep(Call call) {
        try {
            Thread.sleep((long) Math.ceil(Math.max(0, call.doubleAt(2, CommandError.NOT_A_FLOAT)) * 1000));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
