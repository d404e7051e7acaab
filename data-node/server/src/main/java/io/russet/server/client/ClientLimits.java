package io.russet.server.client;

import io.russet.server.config.Config;
import io.russet.server.config.MemoryDirectives;
import io.russet.server.config.NetworkDirectives;
import io.russet.server.config.OutputBufferLimits;
import io.russet.server.log.Log;
import io.russet.server.stats.ServerStats;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.function.ToLongFunction;

/** Closes clients that idle too long, read too slowly or take too much memory. */
public final class ClientLimits {
    /** Adding up all clients is too dear to do at every write, so it is done after this much output. */
    private static final int TOTAL_CHECK_BYTES = 2 << 20;

    private static final int ANONYMOUS_OUTPUT_BYTES = 1 << 20;
    private static final int KEPT_INPUT_BYTES = 4096;
    private static final long TRIM_AFTER_MS = 2000;

    private final Config config;
    private final ServerStats stats;
    private final Log log;
    private final LongSupplier nowMs;
    private final LongSupplier replyRoomBytes;
    private long uncheckedBytes;

    /** {@code replyRoomBytes} is the memory that is left for all unsent replies, whatever the configuration allows. */
    public ClientLimits(Config config, ServerStats stats, Log log, LongSupplier nowMs, LongSupplier replyRoomBytes) {
        this.config = config;
        this.stats = stats;
        this.log = log;
        this.nowMs = nowMs;
        this.replyRoomBytes = replyRoomBytes;
    }

    /** Due every tick. */
    public void sweep(Collection<Client> clients) {
        long now = nowMs.getAsLong();
        long timeoutMs = config.get(NetworkDirectives.TIMEOUT) * 1000L;
        for (Client client : clients) {
            long unsent = client.link.unsentBytes();
            if (client.link.takeActivity()) {
                client.lastInputMs = now;
            }
            if (client.lastInputMs == now || unsent != client.unsentAtLastSweep) {
                client.lastActiveMs = now;
            }
            client.unsentAtLastSweep = unsent;
            long idleMs = now - client.lastActiveMs;
            boolean waits = client.blocked
                    || client.paused
                    || client.held
                    || client.monitors
                    || !client.subscriptions.isEmpty();
            if (timeoutMs > 0 && idleMs > timeoutMs && !waits && client.origin == Client.Origin.USER) {
                log.verbose("Closing an idle client: " + ClientDescription.brief(client));
                client.close();
            } else if (idleMs > TRIM_AFTER_MS && client.link.inputBytes() > KEPT_INPUT_BYTES) {
                client.link.trim();
            }
            if ((unsent > 0 || client.softLimit.isTiming()) && client.origin == Client.Origin.USER) {
                checkOutput(client);
            }
        }
        checkTotal(clients);
    }

    void checkOutput(Client client) {
        OutputBufferLimits limits = config.get(NetworkDirectives.CLIENT_OUTPUT_BUFFER_LIMIT);
        OutputBufferLimits.Limit limit = client.subscriptions.isEmpty() ? limits.normal() : limits.pubsub();
        long unsent = client.unsentBytes();
        boolean overSoft = client.softLimit.isExceeded(limit, unsent, nowMs.getAsLong());
        boolean overOwn = overSoft || (limit.hardBytes() > 0 && unsent >= limit.hardBytes());
        if (!client.isClosed() && (overOwn || (unsent > ANONYMOUS_OUTPUT_BYTES && !client.isAdmitted()))) {
            stats.outputBufferDisconnections++;
            log.warning("Closing a client with " + unsent + " unsent bytes, "
                    + (overOwn ? "over client-output-buffer-limit: " : "which has not signed in: ")
                    + ClientDescription.brief(client));
            client.close();
        }
    }

    boolean isTotalDue(int writtenBytes) {
        uncheckedBytes += writtenBytes;
        return uncheckedBytes >= TOTAL_CHECK_BYTES;
    }

    void checkTotal(Collection<Client> clients) {
        uncheckedBytes = 0;
        long configured = config.get(MemoryDirectives.MAXMEMORY_CLIENTS).bytes(config.get(MemoryDirectives.MAXMEMORY));
        if (configured > 0) {
            evictLargest(
                    clients,
                    client -> client.noEvict || client.origin != Client.Origin.USER ? 0 : client.memoryBytes(),
                    configured,
                    "maxmemory-clients");
        }
        evictLargest(
                clients,
                client -> client.link.unsentBytes(),
                replyRoomBytes.getAsLong(),
                "the memory left for replies");
    }

    private void evictLargest(Collection<Client> clients, ToLongFunction<Client> size, long limit, String limitName) {
        long total = 0;
        for (Client client : clients) {
            total += client.isClosed() ? 0 : size.applyAsLong(client);
        }
        if (total <= limit) {
            return;
        }
        List<Sized> candidates = new ArrayList<>();
        for (Client client : clients) {
            candidates.add(new Sized(client, client.isClosed() ? 0 : size.applyAsLong(client)));
        }
        candidates.sort(Comparator.comparingLong(Sized::bytes).reversed());
        for (Sized largest : candidates) {
            if (total > limit && largest.bytes > 0) {
                total -= largest.bytes;
                stats.evictedClients++;
                log.warning("Closing a client that holds " + largest.bytes + " bytes, as all together exceed "
                        + limitName + ": " + ClientDescription.brief(largest.client));
                largest.client.close();
            }
        }
    }

    private record Sized(Client client, long bytes) {}
}
