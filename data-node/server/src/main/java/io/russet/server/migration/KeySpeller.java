package io.russet.server.migration;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.aof.CommandFormat;
import io.russet.server.changes.Effect;
import io.russet.server.changes.GatheredCommand;
import io.russet.server.rdb.Payload;
import io.russet.storage.keyspace.AccessTracker;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.upkeep.EvictionPolicy;
import io.russet.storage.value.ValueSlot;
import io.russet.storage.value.ValueType;
import java.util.List;
import java.util.function.Consumer;

/** Spells a key that is taken whole so that it keeps its deadline and what eviction knows of its use. Plain strings share a command. */
final class KeySpeller implements CommandFormat.Speller {
    private static final Bytes SET = Bytes.latin1("SET");
    private static final Bytes MSET = Bytes.latin1("MSET");

    private final GatheredCommand strings = new GatheredCommand();
    private final Payload payloads = new Payload();
    private final AccessTracker access;
    private final EvictionPolicy policy;

    KeySpeller(AccessTracker access, EvictionPolicy policy) {
        this.access = access;
        this.policy = policy;
    }

    @Override
    public void describe(Cell cell, Consumer<List<Bytes>> commands) {
        boolean expires = cell.deadlineMs() != ValueSlot.NO_DEADLINE;
        List<Object> use = policy.usesRecency()
                ? List.of("IDLETIME", access.idleSeconds(cell.access()))
                : policy.usesFrequency() ? List.of("FREQ", access.frequency(cell.access())) : List.of();
        if (cell.type() != ValueType.STRING || !use.isEmpty()) {
            long deadlineMs = expires ? Math.max(1, cell.deadlineMs()) : 0;
            commands.accept(Effect.of("RESTORE", cell.key(), deadlineMs, payloads.dump(cell, false), "ABSTTL", use));
        } else if (expires) {
            commands.accept(Effect.of(SET, cell.key(), cell.string().bytes(), "PXAT", Math.max(1, cell.deadlineMs())));
        } else {
            gather(cell, commands);
        }
    }

    @Override
    public void endRun(Consumer<List<Bytes>> commands) {
        strings.flushTo(commands);
    }

    private void gather(Cell cell, Consumer<List<Bytes>> commands) {
        if (strings.isFull()) {
            strings.flushTo(commands);
        }
        if (strings.isEmpty()) {
            strings.add(MSET);
        }
        strings.add(cell.key());
        strings.add(cell.string().bytes());
    }
}
