package io.russet.server.commands.info;

import io.russet.server.changes.History;
import io.russet.server.config.Config;
import io.russet.server.config.ReplicationDirectives;
import io.russet.server.loading.LoadProgress;
import io.russet.server.primary.Backlog;
import io.russet.server.primary.Replica;
import io.russet.server.primary.Replicas;
import io.russet.server.replica.Failover;
import io.russet.server.replica.PrimaryLink;
import io.russet.server.replica.Role;
import io.russet.server.supervision.Supervision;
import java.util.List;
import java.util.Locale;
import java.util.function.LongSupplier;

/** The section about the node's role, its primary and its replicas. Sentinel reads it. */
public record ReplicationSection(
        Config config,
        Role role,
        Replicas replicas,
        Failover failover,
        History history,
        LoadProgress load,
        Supervision supervision,
        LongSupplier nowMs) {
    void write(Fields fields) {
        PrimaryLink link = role.link();
        fields.put("role", link == null ? "master" : "slave");
        if (link != null) {
            primary(fields, link);
        }
        List<Replica> open = replicas.attached().stream()
                .filter(replica -> !replica.client.isClosed())
                .toList();
        fields.put("connected_slaves", open.size());
        if (config.get(ReplicationDirectives.MIN_REPLICAS_TO_WRITE) > 0
                && config.get(ReplicationDirectives.MIN_REPLICAS_MAX_LAG) > 0) {
            fields.put("min_slaves_good_slaves", replicas.countGood());
        }
        for (int i = 0; i < open.size(); i++) {
            Replica replica = open.get(i);
            fields.put(
                    "slave" + i,
                    "ip=" + replica.host() + ",port=" + replica.port + ",state=" + replica.state().label + ",offset="
                            + replica.ackedOffset() + ",lag=" + replica.lagSeconds(nowMs.getAsLong()));
        }
        fields.put("master_failover_state", failover.state());
        fields.put("master_replid", history.id());
        fields.put("master_replid2", history.previousId());
        fields.put("master_repl_offset", history.offset());
        fields.put("second_repl_offset", history.previousEnd());
        Backlog backlog = replicas.backlog();
        fields.put("repl_backlog_active", backlog.isActive());
        fields.put("repl_backlog_size", config.get(ReplicationDirectives.REPL_BACKLOG_SIZE));
        fields.put("repl_backlog_first_byte_offset", backlog.isActive() ? backlog.start() + 1 : 0);
        fields.put("repl_backlog_histlen", backlog.isActive() ? history.offset() - backlog.start() : 0);
        fields.put("repl_spilled_bytes", backlog.diskBytes());
        Supervision.Status status = supervision.status();
        fields.put("supervision_state", status.state().name().toLowerCase(Locale.ROOT));
        fields.put("supervision_confirmed", status.confirmed());
        fields.put("supervision_epoch", status.epoch());
        fields.put("supervision_start_offset", status.startOffset());
        fields.put("supervision_fenced", status.fenced());
    }

    private void primary(Fields fields, PrimaryLink link) {
        boolean syncing = link.state() == PrimaryLink.State.SYNC;
        fields.put("master_host", link.host());
        fields.put("master_port", link.port());
        fields.put("master_link_status", role.isLinkUp() ? "up" : "down");
        fields.put("master_last_io_seconds_ago", role.isLinkUp() ? role.secondsSinceInput() : -1);
        fields.put("master_sync_in_progress", syncing);
        fields.put("slave_read_repl_offset", history.offset());
        fields.put("slave_repl_offset", history.offset());
        if (syncing && load.isActive()) {
            fields.put("master_sync_total_bytes", load.totalBytes());
            fields.put("master_sync_read_bytes", load.loadedBytes());
            fields.put("master_sync_left_bytes", Math.max(0, load.totalBytes() - load.loadedBytes()));
            fields.put("master_sync_perc", Fields.decimal(100 * load.fraction(), 2));
            fields.put("master_sync_last_io_seconds_ago", role.secondsSinceInput());
        }
        if (!role.isLinkUp()) {
            fields.put("master_link_down_since_seconds", role.downSeconds());
        }
        fields.put("slave_priority", config.get(ReplicationDirectives.REPLICA_PRIORITY));
        fields.put(
                "slave_read_only",
                config.get(ReplicationDirectives.REPLICA_READ_ONLY).booleanValue());
        fields.put(
                "replica_announced",
                config.get(ReplicationDirectives.REPLICA_ANNOUNCED).booleanValue());
    }
}
