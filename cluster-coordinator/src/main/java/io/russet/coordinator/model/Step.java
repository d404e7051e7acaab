package io.russet.coordinator.model;

import io.russet.protocol.bytes.SlotSet;

/**
 * One thing to do.
 *
 * @param node the id of the node that it is done to; for a move, the source
 * @param peer the id of the primary to follow or of a move's target, or empty
 * @param slots such as {@code 0-9,20}, or empty
 * @param bytes of memory that a move's keys take
 * @param atomic a move is made as a whole, and not key by key
 */
public record Step(Kind kind, String node, String peer, String slots, long bytes, boolean atomic, String description) {
    /** What is done. */
    public enum Kind {
        /** Finishes or undoes the moves that have left slots open. */
        CLOSE,
        /** Makes a replica the primary of its shard. */
        HAND_OVER,
        /** Makes a replica an empty primary that knows no other node. */
        DETACH,
        MEET,
        /** Gives a primary slots that have no owner. */
        ASSIGN,
        REPLICATE,
        MOVE,
        /** Takes a node without slots out of the cluster, and leaves it a spare. */
        RELEASE,
        FORGET
    }

    public static Step of(Kind kind, Node node, String description) {
        return new Step(kind, node.id(), "", "", 0, false, description);
    }

    public SlotSet slotSet() {
        return SlotSet.parse(slots);
    }
}
