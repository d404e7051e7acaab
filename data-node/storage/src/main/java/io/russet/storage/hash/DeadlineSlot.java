package io.russet.storage.hash;

import io.russet.storage.member.MemberTable;
import io.russet.storage.value.Layout;
import io.russet.storage.value.ValueGuard;
import io.russet.storage.value.ValueSlot;
import io.russet.storage.zset.LargeSortedSets;

/** Shows the deadlines of a large hash as a slot with a sorted set. The hash passes the gate before that changes. */
record DeadlineSlot(ValueSlot hash, LargeExpiringHashes structure) implements ValueSlot {
    @Override
    public Layout layout() {
        return Layout.TREE_SORTED_SET;
    }

    @Override
    public long payload() {
        return hash.payload() + LargeExpiringHashes.DEADLINES;
    }

    @Override
    public int payloadLength() {
        return LargeSortedSets.ROOT_BYTES;
    }

    @Override
    public void willChange() {}

    @Override
    public ValueGuard guard() {
        return ValueGuard.NONE;
    }

    /** With its last deadline gone, the hash is a plain one again. */
    @Override
    public void delete() {
        structure.releaseDeadlines(hash.payload());
        hash.resize(Layout.TABLE_HASH, MemberTable.ROOT_BYTES);
    }

    @Override
    public long deadlineMs() {
        return NO_DEADLINE;
    }

    @Override
    public long resize(Layout layout, int length) {
        throw fixed();
    }

    @Override
    public long replace(Layout layout, int length, long deadlineMs) {
        throw fixed();
    }

    @Override
    public ValueSlot scratch() {
        throw fixed();
    }

    @Override
    public void adopt(ValueSlot other, long deadlineMs) {
        throw fixed();
    }

    @Override
    public void abandon() {
        throw fixed();
    }

    private static IllegalStateException fixed() {
        return new IllegalStateException("a hash's deadlines keep their layout");
    }
}
