package io.russet.coordinator.model;

import io.russet.protocol.bytes.SlotSet;
import org.jspecify.annotations.Nullable;

/**
 * A node, as of one survey.
 *
 * @param id empty if it has never answered
 * @param primaryId null unless it is a replica
 * @param note why it cannot be used, or empty
 */
public record Node(
        String id,
        Place place,
        Standing standing,
        @Nullable String primaryId,
        SlotSet slots,
        Contents contents,
        String note) {
    /** How it stands to the cluster. */
    public enum Standing {
        MEMBER,
        /** A member that has forgotten the others. */
        DETACHED,
        /** A member that does not answer. */
        DOWN,
        /** A member that has failed for long, or in whose place an empty node answers. */
        LOST,
        /** Empty, alone and free to use. */
        SPARE,
        /** A replica of a member, that the cluster has forgotten. */
        STRAY,
        /** It has data or a cluster of its own, or cannot be asked. It is left alone. */
        FOREIGN
    }

    /**
     * Where it is.
     *
     * @param address where the coordinator reaches it, as {@code ip:port}
     * @param name as it is listed, or else the address
     * @param zone empty if it is not known
     */
    public record Place(String address, String name, String host, String zone) {}

    /**
     * What it holds.
     *
     * @param maxBytes its {@code maxmemory}, or else all that it can hold, or 0 if that is not known
     * @param synced it is a primary, or its link to its primary is up
     * @param atomic it can move slots atomically
     */
    public record Contents(long keys, long usedBytes, long maxBytes, boolean synced, boolean atomic) {
        public static final Contents UNKNOWN = new Contents(0, 0, 0, false, false);

        public boolean canHold(long bytes) {
            return maxBytes == 0 || bytes <= maxBytes;
        }
    }

    public boolean isReplica() {
        return primaryId != null;
    }

    public boolean hasSlots() {
        return !slots.isEmpty();
    }

    /** Whether the cluster knows it. */
    public boolean isMember() {
        return isPresent() || standing == Standing.DOWN || standing == Standing.LOST;
    }

    /** Whether it is a member, and answers. */
    public boolean isPresent() {
        return standing == Standing.MEMBER || standing == Standing.DETACHED;
    }

    public boolean isCalled(String word) {
        return word.equalsIgnoreCase(id) || word.equalsIgnoreCase(place.address) || word.equalsIgnoreCase(place.name);
    }

    @Override
    public String toString() {
        return place.name.isEmpty() ? id : place.name;
    }
}
