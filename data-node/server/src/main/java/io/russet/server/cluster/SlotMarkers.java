package io.russet.server.cluster;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.HashSlot;

/**
 * A marker is an empty key that says of its slot: unless this node owns it, its keys here are only copies, and are to be deleted.
 * Being a key, it is wherever they are, in files and on replicas. So whoever is left with them after a crash knows.
 */
public final class SlotMarkers {
    private static final String PREFIX = "russet:moving:";
    private static final int TAG_BYTES = 4;

    private SlotMarkers() {}

    public static boolean isMarker(Bytes key) {
        return key.length() == PREFIX.length() + TAG_BYTES + 2 && key.toString().startsWith(PREFIX + "{");
    }

    static Bytes keyOf(int slot) {
        return Bytes.latin1(PREFIX + "{" + tag(Tags.BY_SLOT[slot]) + "}");
    }

    /** Each letter holds four bits of the number. The checksum is linear, and these 16 bits reach every slot. */
    private static Bytes tag(int number) {
        byte[] letters = new byte[TAG_BYTES];
        for (int i = 0; i < TAG_BYTES; i++) {
            letters[i] = (byte) ('@' + ((number >> (4 * i)) & 15));
        }
        return Bytes.wrap(letters);
    }

    /** Worked out at the first use. */
    private static final class Tags {
        static final char[] BY_SLOT = new char[HashSlot.COUNT];

        static {
            for (int number = 0; number <= Character.MAX_VALUE; number++) {
                BY_SLOT[HashSlot.of(tag(number))] = (char) number;
            }
        }
    }
}
