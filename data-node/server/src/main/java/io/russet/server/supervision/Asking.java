package io.russet.server.supervision;

import io.russet.server.config.Config;
import io.russet.server.config.HostAndPort;
import io.russet.server.config.ReplicationDirectives;
import io.russet.server.config.SupervisionDirectives;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Gets a starting node its role from the Sentinels that {@code sentinel-addresses} names. */
final class Asking implements Inquiry.Listener {
    private static final long FRESH_MS = 1000;
    private static final long JOIN_TIMEOUT_NANOS = 1_000_000_000;

    private final Ward ward;
    private final Supervision.Identity identity;
    private final Guard guard;
    private final List<Inquiry> inquiries = new ArrayList<>();

    /** Once the primary is chosen, those that have yet to answer {@code JOIN}. */
    private final Map<Inquiry, Answer> answers = new LinkedHashMap<>();

    private @Nullable HostAndPort chosen;
    private boolean supervised;
    private String lastReason = "";

    Asking(Ward ward, Supervision.Identity identity, Guard guard) {
        this.ward = ward;
        this.identity = identity;
        this.guard = guard;
    }

    void start() {
        if (!ward.isAsking()) {
            return;
        }
        Config config = ward.config();
        ward.log()
                .notice("Asking the Sentinels for this node's role in the group "
                        + config.get(SupervisionDirectives.SENTINEL_GROUP)
                        + (config.isGiven(ReplicationDirectives.REPLICAOF) ? ", whatever replicaof says" : ""));
        OwnAddress own =
                new OwnAddress(config, identity.host().port(), identity.host().addresses());
        for (HostAndPort sentinel : config.get(SupervisionDirectives.SENTINEL_ADDRESSES)) {
            inquiries.add(new Inquiry(sentinel, ward, identity.tls(), own, this));
        }
        inquiries.forEach(Inquiry::start);
    }

    /** Sentinels that are slow may still hear that the node has joined. */
    void roleChanged() {
        if (!ward.follows(chosen)) {
            stop();
        }
    }

    void stop() {
        inquiries.forEach(Inquiry::cancel);
        inquiries.clear();
    }

    @Override
    public void answered(Inquiry inquiry, @Nullable Answer answer) {
        if (chosen != null || !isUndecided()) {
            return;
        }
        if (answer == null) {
            answers.remove(inquiry);
        } else {
            answers.put(inquiry, answer);
        }
        long now = ward.nowMs();
        answers.values().removeIf(earlier -> now - earlier.askedMs() > FRESH_MS);
        act(Decision.from(answers.values(), inquiries.size(), identity.runId()));
    }

    @Override
    public void joined(Inquiry inquiry, boolean accepted) {
        supervised |= accepted;
        answers.remove(inquiry);
        if (answers.isEmpty()) {
            follow();
        }
    }

    private void act(Decision decision) {
        if (decision instanceof Decision.Follow follow) {
            chosen = follow.primary();
            inquiries.forEach(Inquiry::join);
            ward.scheduler().after(JOIN_TIMEOUT_NANOS, this::follow);
        } else if (decision instanceof Decision.Wait wait) {
            // The first answers are always too few.
            if (!wait.reason().equals(lastReason) && !lastReason.isEmpty()) {
                ward.log().notice("The node is still asking, as " + wait.reason());
            }
            lastReason = wait.reason();
        } else {
            ward.log().notice("The Sentinels have confirmed this node as the primary");
            ward.role().lead();
        }
    }

    private void follow() {
        HostAndPort primary = chosen;
        if (primary != null && isUndecided()) {
            ward.role().follow(primary.host(), primary.port(), null);
            if (supervised) {
                guard.raise(primary);
            }
        }
    }

    private boolean isUndecided() {
        return !inquiries.isEmpty() && ward.role().isUndecided();
    }
}
