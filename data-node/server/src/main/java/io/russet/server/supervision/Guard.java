package io.russet.server.supervision;

import io.russet.server.changes.History;
import io.russet.server.config.HostAndPort;
import io.russet.server.replica.PrimaryLink;
import org.jspecify.annotations.Nullable;

/** Keeps a replica from giving up its data for a history that no Sentinel has vouched for, as that of a primary that restarted empty. */
final class Guard {
    private final Ward ward;
    private @Nullable HostAndPort guarded;
    private @Nullable String vouchedId;

    Guard(Ward ward) {
        this.ward = ward;
    }

    /** Has no effect unless that is the node's primary. */
    void raise(@Nullable HostAndPort primary) {
        if (ward.follows(primary)) {
            guarded = primary;
        }
    }

    void vouchFor(String id) {
        if (!id.equalsIgnoreCase(vouchedId)) {
            vouchedId = id;
            retry();
        }
    }

    void lift() {
        if (ward.follows(guarded)) {
            retry();
        }
        guarded = null;
    }

    /** Why a full sync from that place must be refused, or null. */
    @Nullable
    String objectionTo(String id, long offset) {
        History own = ward.history();
        boolean harmless = (id.equalsIgnoreCase(own.id()) && offset >= own.offset())
                || (own.offset() == 0 && ward.keyspace().keyCount() == 0);
        if (!ward.follows(guarded) || harmless || id.equalsIgnoreCase(vouchedId)) {
            return null;
        }
        return "keeping this node's data, as no Sentinel has vouched for the history " + id
                + " that would replace it. To take it all the same, send REPLICAOF with the same address";
    }

    private void retry() {
        PrimaryLink link = ward.role().link();
        if (link != null) {
            link.hurry();
        }
    }
}
