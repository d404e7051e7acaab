package io.russet.server.rdb;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.Integers;
import io.russet.server.snapshot.Draft;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.set.SetValue;
import io.russet.storage.string.StringValue;
import io.russet.storage.value.Layout;
import io.russet.storage.value.ValueSlot;
import io.russet.storage.value.ValueType;
import io.russet.storage.zset.SortedSetValue;

/** Writes lengths, strings and whole values into a draft. A small collection's elements are copied as they lie. */
final class ValueEncoder {
    /** A shorter string has nothing to gain from compression. A longer one would be held three times over for it. */
    private static final int MIN_COMPRESSED_BYTES = 21;

    private static final int MAX_COMPRESSED_BYTES = Draft.STREAMED_BYTES;
    private static final int MAX_INTEGER_CHARS = 11;

    private final Draft draft;
    private final boolean compresses;
    private final Bytes scratch = new Bytes();

    ValueEncoder(Draft draft, boolean compresses) {
        this.draft = draft;
        this.compresses = compresses;
    }

    /** Version 10 has no packed set, and its packed sorted set has scores as text. Redis packs both again as it loads. */
    static int typeOf(Layout layout) {
        return switch (layout) {
            case INTEGER, SHORT_STRING, INLINE_STRING, LARGE_STRING -> Codes.STRING;
            case PACKED_LIST, BLOCK_LIST -> Codes.LIST_OF_LISTPACKS;
            case INTEGER_SET -> Codes.SET_INTSET;
            case PACKED_SET, TABLE_SET -> Codes.SET;
            case PACKED_HASH -> Codes.HASH_LISTPACK;
            case TABLE_HASH -> Codes.HASH;
            case PACKED_EXPIRING_HASH, TABLE_EXPIRING_HASH -> Codes.EXPIRING_HASH;
            case STREAM -> Codes.STREAM_2;
            case PACKED_SORTED_SET, TREE_SORTED_SET -> Codes.SORTED_SET;
            case ABSENT -> throw new IllegalArgumentException("there is no value");
        };
    }

    /** The number that opens a value which is written piece by piece: of bytes, runs, blocks or members. */
    static long countOf(Cell cell) {
        return switch (cell.type()) {
            case STRING -> cell.string().length();
            case LIST -> cell.list().runCount();
            case STREAM -> cell.stream().blockCount();
            default -> cell.members().size();
        };
    }

    /** What the deadlines of a hash's fields are counted from, or {@link ValueSlot#NO_DEADLINE} if it can have none. */
    static long baseOf(Cell cell) {
        return cell.layout().expiresFields() ? cell.hash().earliestDeadlineMs() : ValueSlot.NO_DEADLINE;
    }

    /** The number is unsigned. */
    static void length(Draft draft, long length) {
        if (length < 0 || length >= 1L << 32) {
            draft.put(Codes.LENGTH_64);
            draft.putLittleEndian(Long.reverseBytes(length), Long.BYTES);
        } else if (length < Codes.LENGTH_14) {
            draft.put((int) length);
        } else if (length < 1 << 14) {
            draft.put(Codes.LENGTH_14 | (int) (length >>> 8));
            draft.put((int) length);
        } else {
            draft.put(Codes.LENGTH_32);
            draft.putLittleEndian(Integer.reverseBytes((int) length), Integer.BYTES);
        }
    }

    void value(Cell cell) {
        switch (cell.layout()) {
            case INTEGER -> string(cell.string().bytes());
            case SHORT_STRING, INLINE_STRING, LARGE_STRING -> {
                StringValue text = cell.string();
                open(text.length());
                draft.put(text, text.length());
            }
            case INTEGER_SET -> integers(cell.set());
            case PACKED_HASH ->
                listpack(cell.hash().packedElements(scratch), 2 * cell.hash().size());
            default -> {
                long baseMs = baseOf(cell);
                openPieces(baseMs, countOf(cell));
                pieces(cell, baseMs);
            }
        }
    }

    void string(Bytes text) {
        long number = text.length() <= MAX_INTEGER_CHARS ? Integers.parse(text) : Integers.INVALID;
        if (number == (int) number) {
            int widthLog = number == (byte) number ? 0 : number == (short) number ? 1 : 2;
            draft.put(Codes.INTEGER_8 + widthLog);
            draft.putLittleEndian(number, 1 << widthLog);
        } else {
            open(text.length());
            draft.stream(text);
        }
    }

    void run(Bytes elements, int count) {
        length(draft, Codes.NODE_PACKED);
        listpack(elements, count);
    }

    void scored(Bytes member, double score) {
        string(member);
        draft.putLittleEndian(Double.doubleToRawLongBits(score), Double.BYTES);
    }

    void openPieces(long baseMs, long count) {
        if (baseMs != ValueSlot.NO_DEADLINE) {
            draft.putLittleEndian(baseMs, Long.BYTES);
        }
        length(draft, count);
    }

    void field(Bytes field, Bytes value, long deadlineMs, long baseMs) {
        if (baseMs != ValueSlot.NO_DEADLINE) {
            length(draft, deadlineMs == ValueSlot.NO_DEADLINE ? 0 : deadlineMs - baseMs + 1);
        }
        string(field);
        string(value);
    }

    /** So many bytes of so many elements must follow, and then the end mark. */
    void openListpack(int elementBytes, long count) {
        int bytes = Codes.LISTPACK_HEADER_BYTES + elementBytes + 1;
        open(bytes);
        draft.putLittleEndian(bytes, Integer.BYTES);
        draft.putLittleEndian(Math.min(count, Codes.UNCOUNTED), Short.BYTES);
    }

    private void pieces(Cell cell, long baseMs) {
        if (cell.type() == ValueType.STREAM) {
            StreamEncoder stream = new StreamEncoder(draft, this);
            cell.stream().describe(stream::write);
            stream.end();
        } else if (cell.type() == ValueType.LIST) {
            cell.list().forEachRun(this::run);
        } else if (cell.type() == ValueType.SORTED_SET) {
            // From the top down, which is the order that Redis's skiplist is built from most quickly.
            SortedSetValue sorted = cell.sortedSet();
            sorted.walk(sorted.size() - 1, sorted.size(), true, member -> {
                scored(member, sorted.visitedScore());
                return true;
            });
        } else {
            cell.members().forEach(member -> {
                if (cell.type() == ValueType.HASH) {
                    field(member, cell.hash().visitedValue(), cell.hash().visitedDeadlineMs(), baseMs);
                } else {
                    string(member);
                }
                return true;
            });
        }
    }

    private void integers(SetValue set) {
        Bytes members = set.integerBytes(scratch);
        open(2 * Integer.BYTES + members.length());
        draft.putLittleEndian(members.length() / set.size(), Integer.BYTES);
        draft.putLittleEndian(set.size(), Integer.BYTES);
        draft.put(members);
    }

    private void listpack(Bytes elements, long count) {
        openListpack(elements.length(), count);
        draft.stream(elements);
        draft.put(Codes.END);
    }

    /** Begins a string of so many bytes. */
    private void open(int bytes) {
        if (compresses && bytes >= MIN_COMPRESSED_BYTES && bytes <= MAX_COMPRESSED_BYTES) {
            draft.markText(bytes);
        } else {
            length(draft, bytes);
        }
    }
}
