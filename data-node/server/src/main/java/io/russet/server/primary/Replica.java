package io.russet.server.primary;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.backlog.LogCursor;
import io.russet.server.client.Client;
import io.russet.server.client.ClientDescription;
import io.russet.server.client.SoftLimit;
import org.jspecify.annotations.Nullable;

/** What a node knows of one of its replicas, from the first {@code REPLCONF} on. */
public final class Replica {
    /** How far a replica has got. */
    public enum State {
        /** It has not asked for the stream yet. */
        GREETING("handshake"),
        /** It needs a snapshot that has not begun. */
        WAITING("wait_bgsave"),
        /** Its snapshot is being taken, and none of it has been sent. */
        PREPARING("wait_bgsave"),
        RECEIVING("send_bulk"),
        ONLINE("online");

        /** As {@code INFO} has it. */
        public final String label;

        State(String label) {
            this.label = label;
        }
    }

    public final Client client;

    // What it has said of itself.
    public int port;
    public String announcedHost = "";
    public boolean takesUnsizedSnapshot;
    public boolean takesNewId;
    public boolean wantsOnlySnapshot;

    /** It asked with {@code SYNC}, so it is told no offset, and acknowledges nothing. */
    boolean isLegacy;

    /** It cannot tell where an unsized snapshot ends if more follows at once, so the stream waits for its first ACK. */
    boolean awaitsFirstAck;

    /** It is behind because of its sync, and not because it is slow. */
    boolean isCatchingUp = true;

    State state = State.GREETING;

    @Nullable
    LogCursor stream;

    boolean hasAcked;
    long ackedOffset;
    long syncedOffset = -1;
    long heardMs;
    long waitingSinceMs;
    final SoftLimit softLimit = new SoftLimit();

    Replica(Client client) {
        this.client = client;
    }

    public State state() {
        return state;
    }

    public long ackedOffset() {
        return ackedOffset;
    }

    /** Whether it has said that it has all before the offset. One that is still loading its snapshot has said nothing. */
    public boolean hasApplied(long offset) {
        return hasAcked && ackedOffset >= offset;
    }

    /** Whether it can be waited for. */
    public boolean acknowledges() {
        return !isLegacy;
    }

    /** Up to where its append-only file is durable, or -1 if it has none. */
    public long syncedOffset() {
        return syncedOffset;
    }

    public long lagSeconds(long nowMs) {
        return state == State.ONLINE ? (nowMs - heardMs) / 1000 : 0;
    }

    /** Where others can reach it. */
    public String host() {
        return announcedHost.isEmpty() ? ClientDescription.host(client.link.remoteAddress()) : announcedHost;
    }

    /** For the log. */
    public String name() {
        return host() + ":" + port;
    }

    /** Whether its sync is over, as far as can be told from here. */
    boolean isReadingStream() {
        return state == State.ONLINE && (hasAcked || (isLegacy && !awaitsFirstAck));
    }

    /** Sends text outside the stream, which does not count towards the offset. */
    void say(String text) {
        byte[] bytes = Bytes.latin1(text).array();
        client.link.write(bytes, bytes.length, true);
    }
}
