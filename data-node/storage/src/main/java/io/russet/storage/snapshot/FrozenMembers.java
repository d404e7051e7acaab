package io.russet.storage.snapshot;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.hash.LargeExpiringHashes;
import io.russet.storage.member.MemberTable;
import io.russet.storage.memory.Memory;
import io.russet.storage.value.ValueSlot;
import io.russet.storage.value.ValueType;

/** A large hash, set or sorted set. A member that is about to change is saved first, with those that hash near it. */
final class FrozenMembers extends FrozenValue {

    private static final int RANGES_PER_STEP = 4;
    private static final int PREFETCHED_BYTES = 48;

    private final ValueType type;
    private final RangeWalk walk;

    FrozenMembers(Snapshot snapshot, long entry, LargeValueSink sink, long bytes, ValueType type, RangeWalk walk) {
        super(snapshot, entry, sink, bytes);
        this.type = type;
        this.walk = walk;
    }

    @Override
    public void beforeMember(long hash) {
        if (walk.isTaken(hash)) {
            return;
        }
        try {
            walk.take(root(), hash, snapshot.found);
            if (hasBegun()) {
                saveFound();
            } else {
                sink.beginEarly();
                saveFound();
                sink.endEarly();
            }
        } catch (RuntimeException | OutOfMemoryError e) {
            snapshot.fail(e);
        }
    }

    @Override
    boolean step() {
        boolean more = walk.takeNext(root(), RANGES_PER_STEP, snapshot.found);
        if (more) {
            saveFound();
        }
        return more;
    }

    private void saveFound() {
        MemberTable table = store.members();
        Memory memory = store.memory();
        boolean expiring = layout().expiresFields();
        snapshot.found.prefetch(memory, PREFETCHED_BYTES);
        for (int i = 0; i < snapshot.found.size(); i++) {
            long record = snapshot.found.get(i);
            Bytes member = table.key(record, snapshot.name);
            long value = table.valueAddress(record);
            switch (type) {
                case HASH ->
                    sink.field(
                            member,
                            memory.read(value, table.valueLength(record), snapshot.content),
                            expiring
                                    ? LargeExpiringHashes.deadlineMs(memory, table, root(), member)
                                    : ValueSlot.NO_DEADLINE);
                case SORTED_SET -> sink.scored(member, memory.getDouble(value));
                default -> sink.member(member);
            }
        }
    }
}
