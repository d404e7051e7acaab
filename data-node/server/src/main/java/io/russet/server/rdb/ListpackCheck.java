package io.russet.server.rdb;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.Integers;
import io.russet.storage.packed.Listpack;
import io.russet.storage.value.ValueType;

/** Checks a listpack from outside, and finds whether storage can take its bytes as they are. It is reused. */
final class ListpackCheck {
    /** A hash or set with more members is built one member at a time. */
    private static final int MAX_MEMBERS = 1024;

    private final Bytes element = new Bytes();

    /** A set of the hashes of the members so far, each stamped with the number of the check. */
    private long[] seen = {};

    private int stamp;
    private int count;
    private int longestBytes;
    private boolean suitsStorage;

    /** Returns the elements, without the header and the end mark. */
    Bytes run(Bytes listpack, ValueType type) {
        Cursor header = new Cursor(listpack, "a listpack");
        header.require(header.unsigned(Integer.BYTES) == listpack.length());
        long declared = header.unsigned(Short.BYTES);
        header.require(header.remaining() > 0 && (listpack.at(listpack.length() - 1) & 0xff) == Codes.END);
        Bytes content = listpack.slice(Codes.LISTPACK_HEADER_BYTES, listpack.length() - 1);
        int stride = type == ValueType.HASH ? 2 : type == ValueType.SET ? 1 : 0;
        walk(new ListpackElements(content), stride, (int) declared);
        header.require(declared == Codes.UNCOUNTED || declared == count);
        suitsStorage &= count > 0 && count == declared && (stride == 0 || count % stride == 0);
        return content;
    }

    int count() {
        return count;
    }

    int longestBytes() {
        return longestBytes;
    }

    /** Whether every element has the form that storage gives it, and no two members can be equal. */
    boolean suitsStorage() {
        return suitsStorage;
    }

    /** Every {@code stride}-th element is a member; with 0, none is. */
    private void walk(ListpackElements elements, int stride, int declared) {
        count = 0;
        longestBytes = 0;
        suitsStorage = stride == 0 || declared / stride <= MAX_MEMBERS;
        int slots = stride == 0 || !suitsStorage ? 0 : Integer.highestOneBit(4 * (declared / stride) + 4);
        if (++stamp == 0 || seen.length < slots) {
            seen = new long[slots];
            stamp = 1;
        }
        for (int start = 0; elements.advance(element); start = elements.position()) {
            boolean isInteger = elements.isInteger();
            longestBytes = Math.max(longestBytes, isInteger ? Integers.length(elements.integer()) : element.length());
            suitsStorage &= count < declared
                    && (isInteger || elements.position() - start == Listpack.sizeOf(element))
                    && (isInteger || !Integers.isInteger(element, Integers.parse(element)));
            if (suitsStorage && stride > 0 && count % stride == 0) {
                suitsStorage = isNew(isInteger ? Long.hashCode(elements.integer()) : element.hashCode(), slots);
            }
            count++;
        }
    }

    private boolean isNew(int hash, int slots) {
        long entry = (long) stamp << Integer.SIZE | Integer.toUnsignedLong(hash);
        for (int i = (hash * 0x9e3779b9) >>> 16; ; i++) {
            long other = seen[i & (slots - 1)];
            if ((int) (other >>> Integer.SIZE) != stamp) {
                seen[i & (slots - 1)] = entry;
                return true;
            } else if (other == entry) {
                return false;
            }
        }
    }
}
