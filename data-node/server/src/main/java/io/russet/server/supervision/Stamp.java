package io.russet.server.supervision;

import io.russet.server.config.ReplicationDirectives;
import io.russet.server.replica.PrimaryLink;
import java.util.List;

/** A number that changes with whatever a Sentinel would want to read in {@code INFO} at once. Offsets are not among that. */
final class Stamp {
    private final Ward ward;
    private List<Object> facts = List.of();
    private long value;

    Stamp(Ward ward) {
        this.ward = ward;
    }

    long of(Supervision.Status status) {
        PrimaryLink link = ward.role().link();
        // No records: linking their equals would hold the command thread for tens of milliseconds.
        List<Object> current = List.of(
                status.state(),
                status.confirmed(),
                status.epoch(),
                status.startOffset(),
                status.fenced(),
                link == null ? "" : link.host() + " " + link.port(),
                ward.role().isLinkUp(),
                ward.history().id(),
                ward.failover().state(),
                ward.availability().isLoading(),
                ward.config().get(ReplicationDirectives.REPLICA_PRIORITY),
                ward.config().get(ReplicationDirectives.REPLICA_ANNOUNCED),
                ward.replicas().attached().stream()
                        .filter(replica -> !replica.client.isClosed())
                        .map(replica -> List.<Object>of(replica.client.id, replica.state()))
                        .toList());
        if (!current.equals(facts)) {
            facts = current;
            value++;
        }
        return value;
    }
}
