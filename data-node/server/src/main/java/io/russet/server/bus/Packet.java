package io.russet.server.bus;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.SlotSet;
import java.util.List;
import java.util.Map;

/**
 * One message on the bus.
 *
 * @param endpoint its ip is empty unless the sender announces one
 * @param flags of {@link NodeFlag}
 * @param marks of {@link Mark}
 * @param deployment a digest of the sender's {@code deployment-id}, or 0
 */
public record Packet(
        Type type, Claim claim, Endpoint endpoint, int flags, int marks, long offset, long deployment, Body body) {

    /** In the order of their numbers on the wire. The word is that of {@code CLUSTER INFO}. */
    public enum Type {
        PING("ping"),
        PONG("pong"),
        MEET("meet"),
        FAIL("fail"),
        PUBLISH("publish"),
        VOTE_REQUEST("auth-req"),
        VOTE("auth-ack"),
        UPDATE("update"),
        HANDOVER("mfstart"),
        MODULE("module"),
        PUBLISH_TO_SHARD("publishshard"),
        /** Any that a later version has added. It is passed over. */
        OTHER("unknown");

        public final String word;

        Type(String word) {
            this.word = word;
        }

        @SuppressWarnings("EnumOrdinal")
        public int code() {
            return ordinal();
        }
    }

    public sealed interface Body {}

    public record Empty() implements Body {}

    /**
     * Of a ping, a pong or a meet. A text that the sender has not given is empty.
     *
     * @param forgotten nodes that must not be learnt of again, each for so many seconds
     */
    public record News(List<Rumour> rumours, String hostname, String name, String shardId, Map<String, Long> forgotten)
            implements Body {}

    public record Failure(String id) implements Body {}

    public record Message(Bytes channel, Bytes text) implements Body {}

    /** A node's newer claim, for one whose own is out of date. */
    public record Update(String id, long configEpoch, SlotSet slots) implements Body {}

    /** What the sender knows of a third node. The times are in Unix seconds. */
    public record Rumour(String id, Endpoint endpoint, int flags, long pingSeconds, long pongSeconds) {}

    public boolean has(Mark mark) {
        return mark.isIn(marks);
    }
}
