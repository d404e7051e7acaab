package io.russet.server.commands.info;

import io.russet.server.aof.AppendOnlyFile;
import io.russet.server.aof.Rewriter;
import io.russet.server.availability.Availability;
import io.russet.server.loading.LoadProgress;
import io.russet.server.persistence.Saver;
import io.russet.server.snapshot.Snapshotter;
import io.russet.server.system.Clock;

/** The section about files. */
public record PersistenceSection(
        Saver saver,
        AppendOnlyFile aof,
        Rewriter rewriter,
        Snapshotter snapshotter,
        LoadProgress load,
        Availability availability,
        Clock clock) {
    void write(Fields fields) {
        fields.put("loading", availability.isLoading());
        fields.put("async_loading", load.isActive() && !availability.isLoading());
        long total = snapshotter.totalKeys();
        fields.put("current_fork_perc", Fields.decimal(total == 0 ? 0 : 100.0 * snapshotter.savedKeys() / total, 2));
        fields.put("current_save_keys_processed", snapshotter.savedKeys());
        fields.put("current_save_keys_total", total);
        rdb(fields, saver.status());
        aof(fields, rewriter.status());
        if (load.isActive()) {
            loading(fields);
        }
    }

    private void rdb(Fields fields, Saver.Status status) {
        fields.put("rdb_changes_since_last_save", status.unsavedChanges());
        fields.put("rdb_bgsave_in_progress", saver.isRunning() || snapshotter.isRunning(Snapshotter.Purpose.SYNC));
        fields.put("rdb_last_save_time", status.lastSaveSeconds());
        fields.put("rdb_last_bgsave_status", status.failed() ? "err" : "ok");
        fields.put("rdb_last_bgsave_time_sec", status.lastSeconds());
        fields.put("rdb_current_bgsave_time_sec", status.currentSeconds());
        fields.put("rdb_saves", status.saves());
        fields.put("rdb_last_load_keys_expired", load.keysExpired());
        fields.put("rdb_last_load_keys_loaded", load.keysLoaded());
    }

    private void aof(Fields fields, Rewriter.Status status) {
        fields.put("aof_enabled", aof.isEnabled());
        fields.put("aof_rewrite_in_progress", rewriter.isRunning());
        fields.put("aof_rewrite_scheduled", status.scheduled());
        fields.put("aof_last_rewrite_time_sec", status.lastSeconds());
        fields.put("aof_current_rewrite_time_sec", status.currentSeconds());
        fields.put("aof_last_bgrewrite_status", status.failuresInARow() > 0 ? "err" : "ok");
        fields.put("aof_rewrites", status.rewrites());
        fields.put("aof_rewrites_consecutive_failures", status.failuresInARow());
        fields.put("aof_last_write_status", aof.failure() == null ? "ok" : "err");
        if (aof.isEnabled()) {
            fields.put("aof_current_size", status.totalBytes());
            fields.put("aof_base_size", status.bytesAfterRewrite());
            fields.put("aof_pending_rewrite", status.scheduled());
            fields.put("aof_buffer_length", aof.pendingBytes());
        }
    }

    private void loading(Fields fields) {
        double fraction = load.fraction();
        fields.put("loading_start_time", load.startMs() / 1000);
        fields.put("loading_total_bytes", load.totalBytes());
        fields.put("loading_loaded_bytes", load.loadedBytes());
        fields.put("loading_loaded_perc", Fields.decimal(100 * fraction, 2));
        if (fraction > 0) {
            fields.put(
                    "loading_eta_seconds",
                    Math.round((double) (clock.unixMs() - load.startMs()) / 1000 * (1 - fraction) / fraction));
        }
    }
}
