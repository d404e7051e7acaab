package io.russet.server.client;

import io.russet.protocol.resp.ReplyWriter;
import io.russet.protocol.resp.RequestBatch;
import io.russet.protocol.resp.RequestReader;
import io.russet.server.stats.ServerStats;
import io.russet.server.system.Scheduler;
import io.russet.storage.keyspace.Database;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * All connected clients, and the sending of their replies. Replies leave together once the input that is ready has
 * been handled: one write for each client and turn of the loop, however many commands it sent.
 */
public final class Clients {
    private final Scheduler scheduler;
    private final ServerStats stats;
    private final ClientLimits limits;
    private final Map<Long, Client> byId = new LinkedHashMap<>();
    private final List<Client> awaitingFlush = new ArrayList<>();
    private final Runnable endTurnTask = this::endTurn;
    private Runnable lastWork = () -> {};
    private Consumer<Client> farewell = client -> {};
    private boolean turnEndDue;
    private final Sender sender = new Sender();
    private final ReplyHold hold;
    private final long maxHeldBytes;
    private long heldBytes;
    private long lastId;

    public Clients(
            Scheduler scheduler, ServerStats stats, ClientLimits limits, long maxHeldBytes, LongSupplier fileOffset) {
        hold = new ReplyHold(fileOffset, this::sendNow);
        this.maxHeldBytes = maxHeldBytes;
        this.scheduler = scheduler;
        this.stats = stats;
        this.limits = limits;
    }

    public Client add(Link link, RequestBatch batch, Database database, long nowMs) {
        Client client = new Client(this, ++lastId, link, batch, database, nowMs);
        byId.put(client.id, client);
        return client;
    }

    /** One that is not listed, and whose replies go to its link. */
    public Client forScripts(ScriptLink link, Database database) {
        Client client = new Client(this, 0, link, new RequestReader().batch(), database, 0);
        client.origin = Client.Origin.SCRIPT;
        return client;
    }

    public void remove(Client client) {
        byId.remove(client.id);
    }

    public @Nullable Client find(long id) {
        Client client = byId.get(id);
        return client == null || client.isClosed() ? null : client;
    }

    /** In the order of connection. Some may have been closed a moment ago. */
    public Collection<Client> all() {
        return byId.values();
    }

    public int count() {
        return byId.size();
    }

    public void flush() {
        flushExcept(null);
    }

    /** For the middle of a client's command, whose replies may show changes that are not in the change stream yet. */
    public void flushExcept(@Nullable Client busy) {
        for (int i = 0; i < awaitingFlush.size(); i++) {
            Client client = awaitingFlush.get(i);
            if (client.equals(busy)) {
                continue;
            }
            client.awaitsFlush = false;
            if (!client.isOpen()) {
                farewell.accept(client);
            }
            boolean onlyCloses =
                    busy != null && !client.held && client.output.writer().bufferedBytes() == 0;
            if (onlyCloses || !hold.keeps(client)) {
                sendNow(client);
            }
        }
        awaitingFlush.clear();
        if (busy != null && busy.awaitsFlush) {
            awaitingFlush.add(busy);
        }
    }

    public ReplyHold hold() {
        return hold;
    }

    /** Sets what is done at the end of a turn, just before the replies leave. */
    public void beforeFlush(Runnable work) {
        lastWork = work;
    }

    /** Sets what is done for a client that has stopped being open, before any further reply leaves. */
    public void whenLeaving(Consumer<Client> work) {
        farewell = work;
    }

    /** Makes sure that this turn of the loop ends with that work and a flush. */
    public void endTurnSoon() {
        if (!turnEndDue) {
            turnEndDue = true;
            scheduler.soon(endTurnTask);
        }
    }

    private void endTurn() {
        stats.turns++;
        try {
            lastWork.run();
        } finally {
            turnEndDue = false;
            flush();
        }
    }

    /** Whatever the hold would say. */
    public void sendNow(Client client) {
        sender.client = client;
        client.output.writer().drainTo(sender);
        sender.client = null;
        if (!client.isOpen() && !client.isClosed()) {
            client.link.closeWhenSent();
        }
    }

    void flushSoon(Client client) {
        endTurnSoon();
        awaitingFlush.add(client);
    }

    /** A reply has outgrown its writer. Limits are checked here, so they hold within one command too. */
    void spill(Client client, byte[] bytes, int length) {
        send(client, bytes, length, false);
        checkOutput(client);
    }

    void checkOutput(Client client) {
        if (client.link.isAlive()) {
            limits.checkOutput(client);
        } else {
            client.close();
        }
    }

    /** Whether sessions may keep so many more bytes on the heap. */
    boolean canHold(long bytes) {
        return heldBytes + bytes <= maxHeldBytes;
    }

    void countHeld(long bytes) {
        heldBytes += bytes;
    }

    private void send(Client client, byte[] bytes, int length, boolean flush) {
        if (!client.isClosed() && client.origin == Client.Origin.USER) {
            stats.outputBytes += length;
            stats.writes++;
            client.link.write(bytes, length, flush);
            if (limits.isTotalDue(length)) {
                limits.checkTotal(all());
            }
        } else if (client.origin == Client.Origin.SCRIPT) {
            client.link.write(bytes, length, flush);
        }
    }

    private final class Sender implements ReplyWriter.Outlet {
        @Nullable
        Client client;

        @Override
        public void write(byte[] bytes, int length) {
            if (client != null) {
                send(client, bytes, length, true);
            }
        }
    }
}
