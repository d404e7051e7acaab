package io.russet.server.bus;

import io.russet.protocol.bytes.SlotSet;
import org.jspecify.annotations.Nullable;

/**
 * A node's place in the cluster, as each of its packets states it. A replica gives its primary's epoch and slots.
 *
 * @param primaryId null on a primary
 */
public record Claim(String id, @Nullable String primaryId, long currentEpoch, long configEpoch, SlotSet slots) {
    public static final int ID_LENGTH = 40;

    /** Far from overflow, and from anything that elections could reach. */
    public static final long MAX_EPOCH = 1L << 62;

    public static boolean isId(String text) {
        return text.length() == ID_LENGTH && Endpoint.isWord(text, "");
    }

    public Claim inEpoch(long epoch) {
        return new Claim(id, primaryId, epoch, configEpoch, slots);
    }
}
