package io.russet.server.primary;

import io.russet.server.config.Config;
import io.russet.server.config.NetworkDirectives;
import io.russet.server.config.OutputBufferLimits;
import io.russet.server.config.ReplicationDirectives;
import io.russet.server.stats.ServerStats;
import org.jspecify.annotations.Nullable;

/** Says when a replica is too far behind, or has been silent too long. Each check returns null, or why it must go. */
final class ReplicaLimits {
    /** Stands in for a hard limit of 0 when the disk cannot take what a replica has not read. */
    private static final long MAX_UNSPILLED_BYTES = 256 << 20;

    /** Under load there is always a little on its way. */
    private static final long CAUGHT_UP_BYTES = 64 * 1024;

    private final Config config;
    private final Backlog backlog;
    private final ServerStats stats;

    ReplicaLimits(Config config, Backlog backlog, ServerStats stats) {
        this.config = config;
        this.backlog = backlog;
        this.stats = stats;
    }

    /** The output buffer limit is not for what gathers during a sync: that would only start another. */
    @Nullable
    String checkUnsent(Replica replica, long unsent, long nowMs) {
        if (unsent <= CAUGHT_UP_BYTES && replica.isReadingStream()) {
            replica.isCatchingUp = false;
        }
        String diskFailure = backlog.spillFailure();
        if (replica.isCatchingUp && diskFailure == null) {
            replica.softLimit.reset();
        } else if (isOverBufferLimit(replica, unsent, nowMs)) {
            stats.outputBufferDisconnections++;
            return unsent + " unsent bytes are over client-output-buffer-limit"
                    + (diskFailure == null ? "" : ", and cannot wait on disk: " + diskFailure);
        }
        boolean fillsDisk = backlog.diskBytes() > config.get(ReplicationDirectives.REPL_SPILL_LIMIT)
                && unsent >= backlog.diskBytes()
                && unsent > config.get(ReplicationDirectives.REPL_BACKLOG_SIZE);
        return fillsDisk ? unsent + " unsent bytes are over repl-spill-limit" : null;
    }

    @Nullable
    String checkSilence(Replica replica, long nowMs) {
        boolean online = replica.state == Replica.State.ONLINE;
        if (online && !replica.hasAcked) {
            // While it loads its snapshot it sends empty lines, which are no commands.
            replica.heardMs = Math.max(replica.heardMs, replica.client.lastInputMs);
        }
        boolean shouldMove = replica.state == Replica.State.RECEIVING
                || (online && (replica.acknowledges() || replica.awaitsFirstAck));
        return shouldMove && nowMs - replica.heardMs > config.get(ReplicationDirectives.REPL_TIMEOUT) * 1000L
                ? "nothing has moved for longer than repl-timeout"
                : null;
    }

    /** What the backlog holds anyway costs nothing, so a hard limit below its size counts as that. */
    private boolean isOverBufferLimit(Replica replica, long unsent, long nowMs) {
        OutputBufferLimits.Limit limit =
                config.get(NetworkDirectives.CLIENT_OUTPUT_BUFFER_LIMIT).replica();
        if (replica.softLimit.isExceeded(limit, unsent, nowMs)) {
            return true;
        }
        long hard = limit.hardBytes() == 0 && backlog.spillFailure() != null ? MAX_UNSPILLED_BYTES : limit.hardBytes();
        return hard > 0 && unsent >= hard && unsent >= config.get(ReplicationDirectives.REPL_BACKLOG_SIZE);
    }
}
