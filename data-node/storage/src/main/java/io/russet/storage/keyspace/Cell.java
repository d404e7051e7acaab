package io.russet.storage.keyspace;

import static io.russet.storage.memory.AddressSpace.NULL;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.entry.Entries;
import io.russet.storage.entry.Store;
import io.russet.storage.hash.HashValue;
import io.russet.storage.list.ListValue;
import io.russet.storage.member.MemberCollection;
import io.russet.storage.memory.Memory;
import io.russet.storage.set.SetValue;
import io.russet.storage.stream.StreamValue;
import io.russet.storage.string.StringValue;
import io.russet.storage.value.Layout;
import io.russet.storage.value.ValueGuard;
import io.russet.storage.value.ValueSlot;
import io.russet.storage.value.ValueType;
import io.russet.storage.value.WrongTypeException;
import io.russet.storage.zset.SortedSetValue;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A key, present or not, that is open for the current command. Its typed views throw {@link WrongTypeException} for a
 * value of another type, and treat an absent key as empty. Cells and views are reused, so keep none past the command.
 */
public final class Cell implements ValueSlot {
    private final Keyspace keyspace;
    private final Store store;
    private final Memory memory;
    private final Entries entries;

    private @Nullable Database database;
    private Bytes key = new Bytes();
    private long hash;
    private boolean writable;
    private boolean changed;
    private boolean created;

    private long entry;
    private int header;
    private long payload;
    private int payloadLength;
    private boolean hidesFields;

    private @Nullable StringValue string;
    private @Nullable ListValue list;
    private @Nullable SetValue set;
    private @Nullable HashValue hashView;
    private @Nullable SortedSetValue sortedSet;
    private @Nullable StreamValue stream;

    Cell(Keyspace keyspace) {
        this.keyspace = keyspace;
        store = keyspace.store();
        memory = store.memory();
        entries = store.entries();
    }

    public Database database() {
        return Objects.requireNonNull(database, "a scratch cell is in no database");
    }

    public Bytes key() {
        return key;
    }

    public boolean exists() {
        return entry != NULL;
    }

    /** Whether the key has been created through this cell since this was last asked. */
    public boolean takeCreated() {
        boolean was = created;
        created = false;
        return was;
    }

    public ValueType type() {
        return layout().type();
    }

    public StringValue string() {
        require(ValueType.STRING);
        return stringOverAny();
    }

    /** For the setters, which replace a value of any type. */
    public StringValue stringOverAny() {
        if (string == null) {
            string = new StringValue(memory, this);
        }
        return string;
    }

    public ListValue list() {
        require(ValueType.LIST);
        if (list == null) {
            list = new ListValue(memory, keyspace.limits(), this);
        }
        return list;
    }

    public SetValue set() {
        require(ValueType.SET);
        if (set == null) {
            set = new SetValue(memory, store.members(), keyspace.limits(), this);
        }
        return set;
    }

    public HashValue hash() {
        require(ValueType.HASH);
        if (hashView == null) {
            hashView = new HashValue(memory, store.members(), keyspace.limits(), this);
        }
        hashView.hideBefore(hidesFields ? keyspace.nowMs() : 0);
        return hashView;
    }

    public SortedSetValue sortedSet() {
        require(ValueType.SORTED_SET);
        if (sortedSet == null) {
            sortedSet = new SortedSetValue(memory, store.members(), keyspace.limits(), this);
        }
        return sortedSet;
    }

    public StreamValue stream() {
        require(ValueType.STREAM);
        if (stream == null) {
            stream = new StreamValue(store.structures().streams(), keyspace.limits(), this);
        }
        return stream;
    }

    /** The view for a key that holds a set, a hash or a sorted set. */
    public MemberCollection members() {
        return switch (type()) {
            case HASH -> hash();
            case SORTED_SET -> sortedSet();
            default -> set();
        };
    }

    public void setDeadline(long deadlineMs) {
        reshape(layout(), payloadLength, deadlineMs, true);
    }

    /** A deep copy of the value, in the same layout, in a scratch cell. */
    public Cell copy() {
        Cell copy = keyspace.scratch();
        if (!layout().isRoot()) {
            memory.copy(payload, copy.replace(layout(), payloadLength, NO_DEADLINE), payloadLength);
        } else if (type() == ValueType.STRING) {
            string().copyInto(copy);
        } else if (type() == ValueType.LIST) {
            list().expandInto(copy);
        } else if (type() == ValueType.STREAM) {
            stream().copyInto(copy);
        } else {
            // Hidden fields are copied too, as a replica that repeats the command hides none.
            boolean hid = hidesFields;
            hidesFields = false;
            members().expandInto(copy);
            hidesFields = hid;
        }
        return copy;
    }

    /** The bytes that the key and its value take, estimated from so many elements; exact for 0. */
    public long memoryBytes(long samples) {
        return memory.sizeOf(entry)
                + (layout().isRoot() ? store.structures().of(layout()).bytes(payload, samples) : 0);
    }

    /** A string is one element. */
    public long elementCount() {
        return switch (type()) {
            case NONE -> 0;
            case STRING -> 1;
            case LIST -> list().size();
            case STREAM -> stream().length();
            default -> members().size();
        };
    }

    /** For the {@link AccessTracker} to read. */
    public int access() {
        return Entries.access(header);
    }

    /** Gives the key another's record of use, as a rename must. */
    public void setAccess(int access) {
        header = Entries.withAccess(header, access);
        entries.setHeader(entry, header);
    }

    public void recordUse() {
        if (entry != NULL) {
            setAccess(keyspace.access().afterUse(access()));
        }
    }

    @Override
    public Layout layout() {
        return Entries.layout(header);
    }

    @Override
    public long payload() {
        return payload;
    }

    @Override
    public int payloadLength() {
        return payloadLength;
    }

    @Override
    public long deadlineMs() {
        return entries.deadlineMs(entry, header);
    }

    @Override
    public void willChange() {
        if (!changed) {
            if (!writable) {
                throw new IllegalStateException("the key was opened for reading");
            }
            changed = true;
            database().changing(this, hash);
        }
    }

    @Override
    public ValueGuard guard() {
        return store.pins().guard(entry);
    }

    @Override
    public long resize(Layout layout, int length) {
        return reshape(layout, length, deadlineMs(), true);
    }

    @Override
    public long replace(Layout layout, int length, long deadlineMs) {
        return reshape(layout, length, deadlineMs, false);
    }

    @Override
    public void delete() {
        if (entry != NULL) {
            willChange();
            unlink(true);
        }
    }

    @Override
    public ValueSlot scratch() {
        return keyspace.scratch();
    }

    @Override
    public void adopt(ValueSlot other, long deadlineMs) {
        other.willChange();
        int length = other.payloadLength();
        memory.copy(other.payload(), replace(other.layout(), length, deadlineMs), length);
        if (other instanceof Cell source) {
            store.pins().moved(source.entry, entry);
        }
        other.abandon();
    }

    @Override
    public void abandon() {
        willChange();
        unlink(false);
    }

    /** Shows an entry that may be in no database any more, for reading only. The key is copied into {@code name}. */
    public void view(long address, Bytes name) {
        key = entries.key(address, name);
        point(address, entries.header(address));
    }

    void open(Database owner, Bytes name, long nameHash, long found) {
        database = owner;
        key = name;
        hash = nameHash;
        writable = false;
        changed = false;
        created = false;
        hidesFields = false;
        point(found, found == NULL ? 0 : entries.header(found));
    }

    /** Its changes are nobody's concern, so it starts as if it had passed the gate. */
    void openDetached() {
        database = null;
        key = new Bytes();
        changed = true;
        hidesFields = false;
        point(NULL, 0);
    }

    /** A view holds on to the last element that it read, which may be huge. */
    void dropViews() {
        string = null;
        list = null;
        set = null;
        hashView = null;
        sortedSet = null;
        stream = null;
    }

    void allowChanges() {
        writable = true;
    }

    boolean isExpired() {
        return entries.isExpired(entry, header, keyspace.nowMs());
    }

    /** Whether it is a collection without elements, which only a failed command can leave. */
    boolean isHollow() {
        return layout().isRoot() && type() != ValueType.STRING && type() != ValueType.STREAM && elementCount() == 0;
    }

    /** Reads as absent from now on. */
    void hide() {
        point(NULL, 0);
    }

    /** A removal that no command asked for, and that is therefore not among a command's changes. */
    void removeUnasked() {
        database().table().willChange(hash);
        unlink(true);
    }

    void hideExpiredFields() {
        hidesFields = true;
        if (hash().size() == 0) {
            hide();
        }
    }

    /** Like {@link #removeUnasked}, for fields of a hash. */
    void removeFieldsUnasked(List<Bytes> fields) {
        database().table().willChange(hash);
        changed = true;
        try {
            fields.forEach(hash()::remove);
        } finally {
            changed = false;
        }
    }

    private void unlink(boolean withValue) {
        succeed(NULL, withValue);
        point(NULL, 0);
    }

    private long reshape(Layout layout, int length, long deadlineMs, boolean keepValue) {
        willChange();
        boolean expiring = deadlineMs != NO_DEADLINE;
        boolean sameForm = entry != NULL && expiring == Entries.isExpiring(header) && (keepValue || !layout().isRoot());
        if (!sameForm || !Entries.suits(header, key.length(), payloadLength, length)) {
            long successor = allocate(layout, length, expiring, sameForm && length <= payloadLength);
            if (successor != NULL) {
                moveTo(successor, layout, length, deadlineMs, keepValue);
                return payload;
            }
        }
        if (layout.expiresFields() != layout().expiresFields() && database != null) {
            database.table().setExpiresFields(hash, entry, layout.expiresFields());
        }
        header = entries.update(entry, header, layout, length, deadlineMs);
        payloadLength = length;
        return payload;
    }

    private long allocate(Layout layout, int length, boolean expiring, boolean optional) {
        if (database != null) {
            database.table().reserve(hash, entry, expiring, layout);
        }
        long bytes = Entries.bytes(key.length(), length, expiring);
        return optional ? memory.tryAllocate((int) bytes) : memory.allocateLarge(bytes);
    }

    private void moveTo(long successor, Layout layout, int length, long deadlineMs, boolean keepValue) {
        created |= entry == NULL;
        int access = entry == NULL ? keyspace.access().ofNewKey() : access();
        int newHeader = entries.initialise(successor, key, access, layout, length, deadlineMs);
        if (keepValue) {
            memory.copy(payload, Entries.payload(successor, newHeader, key.length()), Math.min(length, payloadLength));
            store.pins().moved(entry, successor);
        }
        succeed(successor, !keepValue);
        point(successor, newHeader);
    }

    /** Gives the entry's place to another, or to none, and frees it. */
    private void succeed(long successor, boolean withValue) {
        if (database != null) {
            database.table().relink(hash, entry, successor);
        }
        if (entry != NULL && withValue) {
            store.reclaimer().discard(entry);
        } else if (entry != NULL) {
            memory.free(entry);
        }
    }

    private void point(long address, int newHeader) {
        entry = address;
        header = newHeader;
        payload = address == NULL ? NULL : Entries.payload(address, newHeader, key.length());
        payloadLength = address == NULL ? 0 : entries.payloadLength(address, newHeader);
    }

    private void require(ValueType type) {
        if (entry != NULL && type() != type) {
            throw new WrongTypeException();
        }
    }
}
