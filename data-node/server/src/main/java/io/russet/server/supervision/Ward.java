package io.russet.server.supervision;

import io.russet.server.availability.Availability;
import io.russet.server.changes.History;
import io.russet.server.config.Config;
import io.russet.server.config.HostAndPort;
import io.russet.server.config.SupervisionDirectives;
import io.russet.server.disk.Io;
import io.russet.server.log.Log;
import io.russet.server.primary.Replicas;
import io.russet.server.replica.Failover;
import io.russet.server.replica.PrimaryLink;
import io.russet.server.replica.Role;
import io.russet.server.shutdown.Shutdown;
import io.russet.server.system.Scheduler;
import io.russet.storage.keyspace.Keyspace;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The supervised node, as this package sees it.
 *
 * @param clock the node's uptime in milliseconds, read anew at each call
 */
public record Ward(
        Config config,
        Io io,
        Scheduler scheduler,
        LongSupplier clock,
        Keyspace keyspace,
        Availability availability,
        History history,
        Role role,
        Replicas replicas,
        Failover failover,
        Shutdown shutdown) {
    long nowMs() {
        return clock.getAsLong();
    }

    Log log() {
        return io.log();
    }

    /** Whether it has its data, and follows nobody. It may still be asking. */
    boolean standsAsPrimary() {
        return role.link() == null && !availability.isLoading();
    }

    boolean isAsking() {
        return role.isUndecided()
                && !config.get(SupervisionDirectives.SENTINEL_ADDRESSES).isEmpty();
    }

    /** Whether it would take writes. */
    boolean servesAsPrimary() {
        return standsAsPrimary() && !role.isUndecided();
    }

    boolean follows(@Nullable HostAndPort primary) {
        PrimaryLink link = role.link();
        return link != null && primary != null && primary.is(link.host(), link.port());
    }
}
