package io.russet.server.commands.cluster;

import static java.util.Objects.requireNonNull;

import io.russet.protocol.bytes.SlotSet;
import io.russet.protocol.resp.ReplyWriter;
import io.russet.server.client.Client;
import io.russet.server.command.Call;
import io.russet.server.command.CommandError;
import io.russet.server.command.Flag;
import io.russet.server.command.Tip;
import io.russet.server.commands.common.Replies;
import io.russet.server.migration.Job;
import io.russet.server.migration.Migrations;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** The subcommands of CLUSTER for atomic slot migration. Those for operators have Valkey's names and forms. */
final class MigrationCommands {
    private final @Nullable Migrations migrations;

    MigrationCommands(@Nullable Migrations migrations) {
        this.migrations = migrations;
    }

    void declare(Subcommands cluster) {
        cluster.change(
                        "migrateslots",
                        -7,
                        "SLOTSRANGE <first> <last> [<first> <last> ...] NODE <node-id> [SLOTSRANGE ...]",
                        "Begins to move this node's slots to other primaries, each range as a whole.")
                .with(Flag.NOSCRIPT)
                .runs(cluster.with((call, node) -> export(call)));
        cluster.change("cancelslotmigrations", 2, "", "Ends this node's exports, unless they have reached the switch.")
                .with(Flag.NOSCRIPT)
                .runs(cluster.with((call, node) -> {
                    migrations().cancel();
                    call.reply().ok();
                }));
        cluster.change("getslotmigrations", 2, "", "Lists this node's running and recent slot migrations.")
                .with(Flag.LOADING)
                .tips(Tip.RANDOM_OUTPUT)
                .runs(cluster.with((call, node) -> list(call.reply())));
        cluster.change(
                        "importslots",
                        -3,
                        "BEGIN <name> <source-id> <target-id> <first> <last> [<first> <last> ...]|SYNC|TAKE <epoch>",
                        "What the source of a slot migration sends to its target.")
                .with(Flag.NOSCRIPT, Flag.NO_MULTI)
                .runs(cluster.with((call, node) -> receive(call)));
    }

    private Migrations migrations() {
        return requireNonNull(migrations);
    }

    private void export(Call call) {
        List<Migrations.Order> orders = new ArrayList<>();
        for (int at = 2; at < call.count(); ) {
            int node = at + 1;
            while (node < call.count() && !call.arg(node).is("node")) {
                node++;
            }
            if (!call.arg(at).is("slotsrange") || node + 1 >= call.count()) {
                throw CommandError.syntax();
            }
            orders.add(new Migrations.Order(rangesAt(call, at + 1, node), Subcommands.idAt(call, node + 1)));
            at = node + 2;
        }
        migrations().export(orders);
        call.reply().ok();
    }

    /** The answers are not replies: see the import. */
    private void receive(Call call) {
        if (call.arg(2).is("begin") && call.client().origin == Client.Origin.USER) {
            SlotSet slots = rangesAt(call, 6, call.count());
            migrations()
                    .begin(
                            call.client(),
                            new Job.Terms(
                                    Subcommands.idAt(call, 3),
                                    Subcommands.idAt(call, 4),
                                    Subcommands.idAt(call, 5),
                                    slots));
        } else if (call.arg(2).is("sync") && call.count() == 3) {
            migrations().sync(call.client(), OptionalLong.empty());
        } else if (call.arg(2).is("take") && call.count() == 4) {
            migrations().sync(call.client(), OptionalLong.of(call.countAt(3)));
        } else {
            throw CommandError.syntax();
        }
    }

    private static SlotSet rangesAt(Call call, int from, int to) {
        if (to <= from || (to - from) % 2 != 0) {
            throw CommandError.of("Slots are given as pairs of a first and a last one");
        }
        BitSet slots = new BitSet();
        for (int i = from; i < to; i += 2) {
            SlotSet.Range range = Subcommands.rangeAt(call, i);
            if (!slots.get(range.first(), range.last() + 1).isEmpty()) {
                throw CommandError.of("Slot ranges overlap");
            }
            slots.set(range.first(), range.last() + 1);
        }
        return SlotSet.of(slots);
    }

    private void list(ReplyWriter reply) {
        List<Job.Report> reports = migrations().reports();
        reply.array(reports.size());
        for (Job.Report report : reports) {
            reply.map(12);
            text(reply, "name", report.terms().name());
            text(reply, "operation", report.exports() ? "EXPORT" : "IMPORT");
            text(reply, "slot_ranges", report.terms().ranges());
            text(reply, "target_node", report.terms().targetId());
            text(reply, "source_node", report.terms().sourceId());
            Replies.field(reply, "create_time", report.createdMs() / 1000);
            Replies.field(reply, "last_update_time", report.updatedMs() / 1000);
            Replies.field(reply, "last_ack_time", report.heardMs() / 1000);
            text(reply, "state", report.state().label());
            text(reply, "message", report.message());
            Replies.field(reply, "remaining_repl_size", report.volume().unsentBytes());
            Replies.field(reply, "sent_bytes", report.volume().sentBytes());
        }
    }

    private static void text(ReplyWriter reply, String name, String value) {
        reply.bulk(name);
        reply.bulk(value);
    }
}
