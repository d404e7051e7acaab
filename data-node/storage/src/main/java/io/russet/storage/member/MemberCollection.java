package io.russet.storage.member;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.index.LongList;
import io.russet.storage.memory.Memory;
import io.russet.storage.packed.Listpack;
import io.russet.storage.packed.PackedPayload;
import io.russet.storage.value.ElementVisitor;
import io.russet.storage.value.Layout;
import io.russet.storage.value.ValueSlot;
import java.util.HashSet;
import java.util.Set;
import java.util.random.RandomGenerator;

/** Walks and samples a hash, set or sorted set. An absent key is an empty collection. */
public abstract class MemberCollection {
    private static final int WALK_WIDTH = 256;

    protected final Memory memory;
    protected final MemberTable table;
    protected final ValueSlot slot;
    protected final Listpack listpack;
    protected final PackedPayload packed;

    /** The element or record of the member last shown to a visitor. */
    protected long visited;

    private final Bytes member = new Bytes();

    protected MemberCollection(Memory memory, MemberTable table, ValueSlot slot, Layout packedLayout) {
        this.memory = memory;
        this.table = table;
        this.slot = slot;

        listpack = new Listpack(memory);
        packed = new PackedPayload(memory, slot, packedLayout);
    }

    public long size() {
        return isTable() ? table.index().size(slot.payload()) : packed.items();
    }

    public boolean contains(Bytes candidate) {
        return find(candidate) != Memory.NULL;
    }

    /** Returns whether the member was there. */
    public abstract boolean remove(Bytes candidate);

    /** Fills an empty slot with a copy in the large layout. */
    public abstract void expandInto(ValueSlot target);

    public void forEach(ElementVisitor visitor) {
        if (!isTable()) {
            long end = packed.end();
            long at = packed.start();
            while (at < end && visit(at, visitor)) {
                at = listpack.skip(at, stride());
            }
            return;
        }
        LongList found = new LongList();
        long position = 0;
        do {
            found.clear();
            position = table.index().scan(slot.payload(), position, WALK_WIDTH, found);
        } while (visitAll(found, visitor) && position != 0);
    }

    /** Visits about {@code count} members, or all of a packed collection, and returns the position to go on from. */
    public final long scan(long position, int count, ElementVisitor visitor) {
        if (!isTable()) {
            forEach(visitor);
            return 0;
        }
        LongList found = new LongList();
        long next = table.index().gather(slot.payload(), position, count, found);
        visitAll(found, visitor);
        return next;
    }

    /** Visits one member of a collection that is not empty, and returns what the visitor did. */
    public boolean visitRandom(RandomGenerator random, ElementVisitor visitor) {
        return visit(draw(random), visitor);
    }

    /** Visits {@code count} different members, at most the size, each as likely as another. */
    public final void visitDistinct(long count, RandomGenerator random, ElementVisitor visitor) {
        if (count == 0) {
            return;
        }
        if (!isTable() || count > size() / 8) {
            forEach(new Selection(count, size(), random, visitor));
            return;
        }
        Set<Long> seen = new HashSet<>();
        while (seen.size() < count) {
            long record = draw(random);
            if (seen.add(record) && !visit(record, visitor)) {
                return;
            }
        }
    }

    /** For a packed layout: copies the elements, as for a {@link RunVisitor}, into {@code target} and returns that. */
    public final Bytes packedElements(Bytes target) {
        return memory.read(packed.start(), packed.bytes(), target);
    }

    /** The number of packed elements to a member. */
    protected abstract int stride();

    /** Whether the member at this element or record is to read as absent. */
    protected boolean isHidden(long place) {
        return false;
    }

    protected final boolean isTable() {
        return slot.layout().isRoot();
    }

    /** The member's element or record, or {@code NULL}. */
    protected final long find(Bytes candidate) {
        long place = isTable()
                ? table.find(slot.payload(), candidate)
                : listpack.find(packed.start(), packed.end(), stride(), candidate);
        return place != Memory.NULL && isHidden(place) ? Memory.NULL : place;
    }

    protected final boolean visit(long place, ElementVisitor visitor) {
        visited = place;
        return isHidden(place) || visitor.visit(isTable() ? table.key(place, member) : listpack.read(place, member));
    }

    /** Makes the slot an empty collection in a large layout. */
    protected final void startTable(Layout layout, int rootBytes) {
        memory.zero(slot.replace(layout, rootBytes, slot.deadlineMs()), rootBytes);
    }

    /** Converts to the large layout, for good. */
    protected final void expand() {
        ValueSlot large = slot.scratch();
        expandInto(large);
        slot.adopt(large, slot.deadlineMs());
    }

    protected final boolean removePacked(Bytes candidate) {
        long at = find(candidate);
        if (at != Memory.NULL) {
            packed.remove(at, listpack.skip(at, stride()), 1);
        }
        return at != Memory.NULL;
    }

    protected final boolean removeFromTable(Bytes candidate) {
        long hash = table.hash(candidate);
        long record = table.index().find(slot.payload(), hash, candidate);
        if (record == Memory.NULL) {
            return false;
        }
        willChange(hash);
        willRemove(record, candidate);
        table.remove(slot.payload(), hash, record);
        if (size() == 0) {
            slot.delete();
        }
        return true;
    }

    /** Due before the member with this hash is added to the table, changed or removed. */
    protected final void willChange(long hash) {
        slot.willChange();
        slot.guard().beforeMember(hash);
    }

    /** Lets a type drop its other references to a record. */
    protected void willRemove(long record, Bytes removed) {}

    private long draw(RandomGenerator random) {
        long place;
        do {
            place = isTable()
                    ? table.index().random(slot.payload(), random)
                    : listpack.skip(packed.start(), (long) random.nextInt(packed.items()) * stride());
        } while (isHidden(place));
        return place;
    }

    private boolean visitAll(LongList records, ElementVisitor visitor) {
        for (int i = 0; i < records.size(); i++) {
            if (!visit(records.get(i), visitor)) {
                return false;
            }
        }
        return true;
    }

    /** Picks so many of the elements that pass by, in one pass and without memory. */
    private static final class Selection implements ElementVisitor {
        private final RandomGenerator random;
        private final ElementVisitor chosen;
        private long wanted;
        private long left;

        Selection(long wanted, long left, RandomGenerator random, ElementVisitor chosen) {
            this.wanted = wanted;
            this.left = left;
            this.random = random;
            this.chosen = chosen;
        }

        @Override
        public boolean visit(Bytes element) {
            if (random.nextLong(left--) >= wanted) {
                return true;
            }
            return chosen.visit(element) && --wanted > 0;
        }
    }
}
