package io.russet.nodeapi.work;

import io.russet.nodeapi.link.NodeFailure;
import io.russet.nodeapi.link.Session;
import io.russet.nodeapi.link.Target;
import io.russet.protocol.client.Info;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** The two files that a node writes on request. */
public enum Saving {
    SAVE("BGSAVE", "rdb_bgsave_in_progress", "rdb_last_bgsave_status"),
    REWRITE("BGREWRITEAOF", "aof_rewrite_in_progress", "aof_last_bgrewrite_status");

    private static final Duration LIMIT = Duration.ofHours(6);

    private final String command;
    private final String running;
    private final String status;

    Saving(String command, String running, String status) {
        this.command = command;
        this.running = running;
        this.status = status;
    }

    /** One node after the other, so that their disks are not all busy at once. A node that fails does not stop the rest. */
    public Job start(Jobs jobs, List<Target> nodes) {
        return jobs.start(name(), progress -> {
            List<String> failures = new ArrayList<>();
            for (int i = 0; i < nodes.size(); i++) {
                progress.report(
                        (double) i / nodes.size(), "writing on " + nodes.get(i).name());
                try (Session session = nodes.get(i).session()) {
                    perform(session);
                } catch (NodeFailure e) {
                    failures.add("not on " + nodes.get(i).name() + ", as " + e.reason());
                }
            }
            String done = "written on " + (nodes.size() - failures.size()) + " of " + nodes.size() + " nodes";
            if (!failures.isEmpty()) {
                throw NodeFailure.because(done + "; " + String.join("; ", failures));
            }
            return done;
        });
    }

    private void perform(Session session) {
        Progress.await(LIMIT, "finished its earlier snapshot", () -> begins(session));
        Progress.await(LIMIT, "finished", () -> {
            Info info = session.info("persistence");
            return info.number(running) == 0 && (this == SAVE || info.number("aof_rewrite_scheduled") == 0);
        });
        if (!session.info("persistence").text(status).equals("ok")) {
            throw NodeFailure.because("it could not write the file; its log says why");
        }
    }

    /** One that is under way may lack the latest writes, so it does not count. */
    private boolean begins(Session session) {
        try {
            session.call(command);
            return true;
        } catch (NodeFailure e) {
            if (e.says("already in progress") || e.says("Another child process")) {
                return false;
            }
            throw e;
        }
    }
}
