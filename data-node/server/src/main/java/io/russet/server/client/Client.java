package io.russet.server.client;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.resp.ReplyWriter;
import io.russet.protocol.resp.RequestBatch;
import io.russet.storage.keyspace.Database;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** One connection's session. It belongs to the command thread, except that its I/O thread reads {@link #signedIn}. */
public final class Client {
    public enum ReplyMode {
        ON,
        OFF,
        SKIP_NEXT,
        SKIP_THIS
    }

    /** Who is at the other end. */
    public enum Origin {
        USER,
        /** Gets the change stream, and no replies. */
        REPLICA,
        /** Its commands are replayed, as are those of a file. */
        PRIMARY,
        FILE,
        /** Copies slots here from the primary that has them. It has an {@link Intake}. */
        IMPORT,
        /** Its commands come from the script that another client runs. */
        SCRIPT;

        public boolean isReplayed() {
            return this == PRIMARY || this == FILE || this == IMPORT;
        }
    }

    private enum State {
        OPEN,
        /** Runs nothing more, and closes once its replies are sent. */
        FINISHING,
        CLOSED
    }

    public final long id;
    public final Link link;
    public final RequestBatch batch;
    public final Output output;
    public final Subscriptions subscriptions = new Subscriptions();

    /** Like a client's other times, counted from the node's start. */
    public final long connectedAtMs;

    /** The next request of the batch to run. */
    public int nextRequest;

    public Origin origin = Origin.USER;
    public Database database;
    public @Nullable Transaction transaction;
    public ReplyMode replyMode = ReplyMode.ON;
    public volatile boolean signedIn;

    /** Null for one whose commands are replayed, and may do anything. */
    public @Nullable Account account;

    /** For the client of scripts, whose script is running. */
    public @Nullable Client caller;

    public @Nullable Intake intake;
    public @Nullable TrackingMode tracking;
    public boolean monitors;

    /** Its command is running again, having waited. */
    public boolean resumed;

    /** What the earlier runs of that command took. */
    public long earlierNanos;

    public boolean blocked;

    /** The peer has sent its last byte. */
    public boolean inputEnded;

    /** It has sent {@code READONLY}. */
    public boolean readsFromReplica;

    /** For how many more requests its {@code ASKING} holds, that one included. A transaction counts as one. */
    public int askingFor;

    /** The cluster slot of its last request, or -1. */
    public int slot = -1;

    public boolean noEvict;
    public boolean noTouch;
    public String name = "";
    public String libraryName = "";
    public String libraryVersion = "";
    public String lastCommand = "NULL";
    public long lastActiveMs;

    /** To the length of a tick. */
    public long lastInputMs;

    // Where the two feeds of the change stream stood after its last change.
    public long fileOffset;
    public long replicationOffset;

    /** Its replies wait in the {@link ReplyHold}. */
    public boolean held;

    /** Its next request waits for a pause of writes to end. */
    public boolean paused;

    /** Its next request waits for the end of the turn. */
    public boolean deferred;

    long heldOffset;
    long heldInPeriod;
    boolean batchEndOwed;

    boolean awaitsFlush;
    final SoftLimit softLimit = new SoftLimit();
    long unsentAtLastSweep;

    /** What the tables that find a client by a key or channel spend on each, besides its name. */
    private static final long NAME_OVERHEAD_BYTES = 400;

    private final Clients clients;
    private State state = State.OPEN;
    private long heldBytes;

    Client(Clients clients, long id, Link link, RequestBatch batch, Database database, long nowMs) {
        this.clients = clients;
        this.id = id;
        this.link = link;
        this.batch = batch;
        this.database = database;
        output = new Output((bytes, length) -> clients.spill(this, bytes, length), () -> {
            clients.checkOutput(this);
            return !isClosed();
        });
        connectedAtMs = nowMs;
        lastActiveMs = nowMs;
    }

    /** Whether its requests are still run and its subscriptions served. */
    public boolean isOpen() {
        return state == State.OPEN;
    }

    /** Who is answerable for its commands. */
    public Client principal() {
        return caller == null ? this : caller;
    }

    public boolean isClosed() {
        return state == State.CLOSED;
    }

    /** Whether it has signed in, or need not. Safe from any thread. */
    public boolean isAdmitted() {
        if (signedIn) {
            return true;
        }
        Account current = account;
        return current == null || current.isOpen();
    }

    public boolean isLocal() {
        return link.remoteAddress().isUnresolved()
                || link.remoteAddress().getAddress().isLoopbackAddress();
    }

    public String userName() {
        return account == null ? "(superuser)" : account.name;
    }

    /** The id of the client that hears of changes for it: 0 for itself, and -1 if it does not track keys. */
    public long redirect() {
        return tracking == null ? -1 : tracking.redirect;
    }

    /** For a message that answers no request. */
    public ReplyWriter push() {
        flushSoon();
        return output.pushWriter();
    }

    public void flushSoon() {
        if (!awaitsFlush) {
            awaitsFlush = true;
            clients.flushSoon(this);
        }
    }

    /** Sends the replies so far. From here on, all that it gets is written to its link by replication. */
    public void becomeReplica() {
        clients.sendNow(this);
        origin = Origin.REPLICA;
    }

    /** Sends the replies so far. From here on, all that it gets is written to its link by the intake. */
    public void becomeImport(Intake taker) {
        clients.sendNow(this);
        origin = Origin.IMPORT;
        intake = taker;
    }

    public void closeAfterReply() {
        if (state == State.OPEN) {
            state = State.FINISHING;
            flushSoon();
        }
    }

    /** Drops what is unsent. The client is forgotten a little later, so this is safe in the middle of any loop. */
    public void close() {
        if (state != State.CLOSED) {
            state = State.CLOSED;
            flushSoon();
            link.close();
        }
    }

    /** What it takes to keep a key or channel for a client. */
    public static long bytesToKeep(Bytes name) {
        return NAME_OVERHEAD_BYTES + name.length();
    }

    public static long bytesToKeep(Collection<Bytes> names) {
        long bytes = 0;
        for (Bytes name : names) {
            bytes += bytesToKeep(name);
        }
        return bytes;
    }

    /** Whether the heap has room for more queued commands, watched keys, subscriptions or keys to wait on. */
    public boolean canHold(long bytes) {
        return clients.canHold(bytes);
    }

    /** Counts such state in, or with a negative number out. */
    public void hold(long bytes) {
        heldBytes += bytes;
        clients.countHeld(bytes);
    }

    public long unsentBytes() {
        return link.unsentBytes() + output.heldPushBytes();
    }

    /** What its buffers and its session take. */
    public long memoryBytes() {
        return link.inputBytes() + unsentBytes() + output.writer().capacity() + heldBytes;
    }
}
