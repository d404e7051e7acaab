package io.russet.server.commands.cluster;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.HashSlot;
import io.russet.protocol.bytes.SlotSet;
import io.russet.protocol.resp.ReplyWriter;
import io.russet.server.cluster.Membership;
import io.russet.server.cluster.SlotStats;
import io.russet.server.command.Call;
import io.russet.server.command.CommandError;
import io.russet.server.command.Flag;
import io.russet.server.command.Suspension;
import io.russet.server.command.Tip;
import io.russet.server.system.Clock;
import io.russet.server.system.Scheduler;
import io.russet.storage.index.LongList;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.keyspace.Database;
import io.russet.storage.keyspace.Keyspace;
import java.util.stream.IntStream;

/** CLUSTER SLOT-LOAD, which weighs slots for whoever balances them. It walks their keys in slices, and only its caller waits. */
final class SlotLoadCommand {
    private static final long SLICE_NANOS = 500_000;
    private static final int STEP_WIDTH = 256;
    private static final int SIZE_SAMPLES = 16;

    private final Clock clock;
    private final Scheduler scheduler;

    SlotLoadCommand(Clock clock, Scheduler scheduler) {
        this.clock = clock;
        this.scheduler = scheduler;
    }

    void declare(Subcommands cluster) {
        cluster.query(
                        "slot-load",
                        4,
                        "<first> <last>",
                        "Gives the keys, bytes and requests of each slot in the range that has any.")
                .with(Flag.ADMIN, Flag.NOSCRIPT, Flag.NO_MULTI)
                .tips(Tip.RANDOM_OUTPUT)
                .runs(cluster.with(this::begin));
    }

    private void begin(Call call, Membership node) {
        SlotSet.Range range = Subcommands.rangeAt(call, 2);
        Suspension suspension = call.suspend(0, rest -> {
            throw CommandError.of("The walk was interrupted");
        });
        scheduler.nextTurn(new Walk(call.keyspace(), node.router().stats(), range, suspension));
    }

    private final class Walk implements Runnable {
        private final Keyspace keyspace;
        private final SlotStats stats;
        private final SlotSet.Range range;
        private final Suspension suspension;
        private final Cell viewer;
        private final LongList found = new LongList();
        private final Bytes name = new Bytes();
        private final long[] bytes = new long[HashSlot.COUNT];
        private int slot;
        private long position;

        Walk(Keyspace keyspace, SlotStats stats, SlotSet.Range range, Suspension suspension) {
            this.keyspace = keyspace;
            this.stats = stats;
            this.range = range;
            this.suspension = suspension;
            viewer = keyspace.newViewer();
            slot = range.first();
        }

        @Override
        public void run() {
            for (long start = clock.nanos(); slot <= range.last() && clock.nanos() - start < SLICE_NANOS; ) {
                step();
            }
            if (slot > range.last()) {
                suspension.resume(this::answer);
            } else if (!suspension.isOver()) {
                scheduler.nextTurn(this);
            }
        }

        private void step() {
            Database database = keyspace.database(0);
            found.clear();
            position = database.sizeOfSlot(slot) == 0
                    ? 0
                    : keyspace.store().index().scan(database.table().keys().root(slot), position, STEP_WIDTH, found);
            found.prefetch(keyspace.store().memory(), 1);
            for (int i = 0; i < found.size(); i++) {
                viewer.view(found.get(i), name);
                bytes[slot] += viewer.memoryBytes(SIZE_SAMPLES) + Long.BYTES;
            }
            slot += position == 0 ? 1 : 0;
        }

        /** Requests are -1 where they are not counted. */
        private void answer(Call call) {
            int[] used = IntStream.rangeClosed(range.first(), range.last())
                    .filter(each -> bytes[each] > 0 || (stats.isOn() && stats.requests(each) > 0))
                    .toArray();
            ReplyWriter reply = call.reply();
            reply.array(used.length);
            for (int each : used) {
                reply.array(4);
                reply.integer(each);
                reply.integer(call.db().sizeOfSlot(each));
                reply.integer(bytes[each]);
                reply.integer(stats.isOn() ? stats.requests(each) : -1);
            }
        }
    }
}
