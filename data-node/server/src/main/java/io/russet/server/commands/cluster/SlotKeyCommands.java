package io.russet.server.commands.cluster;

import io.russet.protocol.bytes.HashSlot;
import io.russet.protocol.bytes.SlotSet;
import io.russet.protocol.resp.ReplyWriter;
import io.russet.server.cluster.Membership;
import io.russet.server.cluster.SlotStats;
import io.russet.server.command.Call;
import io.russet.server.command.CommandError;
import io.russet.server.command.Flag;
import io.russet.server.command.Request;
import io.russet.server.command.Tip;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/** The subcommands of CLUSTER about what is in a slot. */
final class SlotKeyCommands {
    private static final int DEFAULT_LIMIT = 16;

    private SlotKeyCommands() {}

    static void declare(Subcommands cluster) {
        cluster.query("keyslot", 3, "<key>", "Gives a key's slot.")
                .runs(cluster.with((call, node) -> call.reply().integer(HashSlot.of(call.arg(2)))));
        cluster.query("countkeysinslot", 3, "<slot>", "Counts this node's keys in a slot.")
                .runs(cluster.with(
                        (call, node) -> call.reply().integer(call.db().sizeOfSlot(slotOf(call, "Invalid slot")))));
        cluster.query("getkeysinslot", 4, "<slot> <count>", "Lists so many of this node's keys in a slot.")
                .tips(Tip.RANDOM_OUTPUT)
                .runs(cluster.with((call, node) -> list(call)));
        cluster.query(
                        "slot-stats",
                        -4,
                        "SLOTSRANGE <first> <last>|ORDERBY <metric> [LIMIT <count>] [ASC|DESC]",
                        "Gives the keys, time and traffic of this shard's slots.")
                .with(Flag.LOADING)
                .tips(Tip.RANDOM_OUTPUT, Tip.TO_ALL_SHARDS)
                .runs(cluster.with(SlotKeyCommands::figures));
    }

    private static int slotOf(Call call, String error) {
        long slot = call.longAt(2);
        if (slot < 0 || slot >= HashSlot.COUNT) {
            throw CommandError.of(error);
        }
        return (int) slot;
    }

    private static void list(Call call) {
        String error = "Invalid slot or number of keys";
        long limit = call.longAt(3);
        int slot = slotOf(call, error);
        if (limit < 0) {
            throw CommandError.of(error);
        }
        call.reply().array(Math.min(limit, call.db().sizeOfSlot(slot)));
        call.db().forKeysInSlot(slot, limit, call.reply()::bulk);
    }

    private static void figures(Call call, Membership node) {
        SlotStats stats = node.router().stats();
        Map<String, IntToLongFunction> metrics = new LinkedHashMap<>();
        metrics.put("key-count", call.db()::sizeOfSlot);
        if (stats.isOn()) {
            metrics.put("cpu-usec", stats::micros);
            metrics.put("network-bytes-in", stats::bytesIn);
            metrics.put("network-bytes-out", stats::bytesOut);
        }
        IntStream own = node.router().topology().shardSlots().stream();
        List<Integer> slots;
        if (call.arg(2).is("slotsrange") && call.count() == 5) {
            slots = inRange(call, own);
        } else if (call.arg(2).is("orderby")) {
            slots = ordered(call, own, metrics);
        } else {
            throw CommandError.subcommandSyntax(call);
        }
        ReplyWriter reply = call.reply();
        reply.array(slots.size());
        for (int slot : slots) {
            reply.array(2);
            reply.integer(slot);
            reply.map(metrics.size());
            metrics.forEach((name, metric) -> {
                reply.bulk(name);
                reply.integer(metric.applyAsLong(slot));
            });
        }
    }

    private static List<Integer> inRange(Call call, IntStream own) {
        SlotSet.Range range = Subcommands.rangeAt(call, 3);
        return own.filter(slot -> slot >= range.first() && slot <= range.last())
                .boxed()
                .toList();
    }

    /** The sort is stable, so equals stay in the order of their numbers. */
    private static List<Integer> ordered(Call call, IntStream own, Map<String, IntToLongFunction> metrics) {
        IntToLongFunction metric = metrics.get(Request.shortExcerpt(call.arg(3)).toLowerCase(Locale.ROOT));
        if (metric == null) {
            throw CommandError.of(
                    "Unrecognized sort metric for ORDERBY. All but key-count need cluster-slot-stats-enabled.");
        }
        long limit = DEFAULT_LIMIT;
        boolean rising = false;
        for (int i = 4; i < call.count(); i++) {
            if (call.isOption(i, "limit", 1)) {
                limit = call.longAt(++i, 1, HashSlot.COUNT);
            } else {
                rising = call.choiceAt(i, "asc", "desc");
            }
        }
        Comparator<Integer> order = Comparator.comparingLong(metric::applyAsLong);
        return own.boxed()
                .sorted(rising ? order : order.reversed())
                .limit(limit)
                .toList();
    }
}
