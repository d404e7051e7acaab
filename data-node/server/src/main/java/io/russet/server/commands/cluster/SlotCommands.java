package io.russet.server.commands.cluster;

import static io.russet.server.commands.cluster.ClusterCommands.order;
import static io.russet.server.commands.cluster.Subcommands.idAt;
import static io.russet.server.commands.cluster.Subcommands.slotAt;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.SlotSet;
import io.russet.server.cluster.Membership;
import io.russet.server.command.Call;
import io.russet.server.command.CommandError;
import io.russet.server.gossip.Orders;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** The subcommands of CLUSTER that assign slots. */
final class SlotCommands {
    private SlotCommands() {}

    static void declare(Subcommands cluster) {
        String ranges = "<first> <last> [<first> <last> ...]";
        cluster.change("addslots", -3, "<slot> [<slot> ...]", "Gives this node slots that have no owner.")
                .runs(cluster.with((call, node) -> assign(call, node, 1, true)));
        cluster.change("addslotsrange", -4, ranges, "Gives this node ranges of slots that have no owner.")
                .runs(cluster.with((call, node) -> assign(call, node, 2, true)));
        cluster.change("delslots", -3, "<slot> [<slot> ...]", "Leaves slots without an owner, in this node's view.")
                .runs(cluster.with((call, node) -> assign(call, node, 1, false)));
        cluster.change("delslotsrange", -4, ranges, "Leaves ranges of slots without an owner, in this node's view.")
                .runs(cluster.with((call, node) -> assign(call, node, 2, false)));
        cluster.change("flushslots", 2, "", "Gives up all slots of this node, which must be empty.")
                .runs(cluster.with(SlotCommands::flush));
        cluster.change(
                        "setslot",
                        -4,
                        "<slot> IMPORTING <node-id>|MIGRATING <node-id>|STABLE|NODE <node-id>",
                        "Opens a slot for moving its keys, closes it, or names its owner.")
                .runs(cluster.with((call, node) -> order(call, node, orders -> set(call, orders))));
    }

    /** Each slot or range has so many {@code words}. */
    private static void assign(Call call, Membership node, int words, boolean adds) {
        if (call.count() % words != 0) {
            throw CommandError.arity(call.command());
        }
        List<SlotSet.Range> ranges = new ArrayList<>();
        for (int i = 2; i < call.count(); i += words) {
            ranges.add(new SlotSet.Range(slotAt(call, i), slotAt(call, i + words - 1)));
        }
        order(call, node, orders -> {
            SlotSet slots = checked(ranges, orders, adds);
            if (adds) {
                orders.addSlots(slots);
            } else {
                orders.removeSlots(slots);
            }
        });
    }

    private static SlotSet checked(List<SlotSet.Range> ranges, Orders orders, boolean adds) {
        BitSet slots = new BitSet();
        for (SlotSet.Range range : ranges) {
            if (range.first() > range.last()) {
                throw CommandError.of(
                        "start slot number " + range.first() + " is greater than end slot number " + range.last());
            }
            for (int slot = range.first(); slot <= range.last(); slot++) {
                if (orders.isAssigned(slot) == adds) {
                    throw CommandError.of("Slot " + slot + " is already " + (adds ? "busy" : "unassigned"));
                } else if (slots.get(slot)) {
                    throw CommandError.of("Slot " + slot + " specified multiple times");
                }
                slots.set(slot);
            }
        }
        return SlotSet.of(slots);
    }

    private static void flush(Call call, Membership node) {
        if (call.db().size() > 0) {
            throw CommandError.of("DB must be empty to perform CLUSTER FLUSHSLOTS.");
        }
        order(call, node, Orders::removeOwnSlots);
    }

    private static void set(Call call, Orders orders) {
        orders.requirePrimary();
        int slot = slotAt(call, 2);
        Bytes action = call.arg(3);
        if (call.count() == 5 && action.is("migrating")) {
            orders.migrate(slot, idAt(call, 4));
        } else if (call.count() == 5 && action.is("importing")) {
            orders.importFrom(slot, idAt(call, 4));
        } else if (call.count() == 5 && action.is("node")) {
            orders.giveSlot(slot, idAt(call, 4), call.db().sizeOfSlot(slot) > 0);
        } else if (call.count() == 4 && action.is("stable")) {
            orders.stabilize(slot);
        } else {
            throw CommandError.of("Invalid CLUSTER SETSLOT action or number of arguments. Try CLUSTER HELP");
        }
    }
}
