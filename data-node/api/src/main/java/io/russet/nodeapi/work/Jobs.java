package io.russet.nodeapi.work;

import io.russet.nodeapi.link.NodeFailure;
import io.russet.server.disk.Reasons;
import io.russet.service.api.Problem;
import java.io.IOException;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import org.springframework.http.HttpStatus;

/** Runs jobs, one of a kind at a time and each on its own thread, and remembers the latest until the process ends. */
public final class Jobs implements AutoCloseable {
    private static final int MAX_KEPT = 100;

    private final Map<String, Job> jobs = new LinkedHashMap<>();
    private final Map<String, Thread> threads = new HashMap<>();
    private final Consumer<Job> ended;

    /** Throws a {@link NodeFailure} or a {@link Problem} to fail. */
    @FunctionalInterface
    public interface Work {
        /** Returns what there is to say of the result. */
        String run(Progress progress) throws IOException;
    }

    public Jobs(Consumer<Job> ended) {
        this.ended = ended;
    }

    public synchronized Job start(String kind, Work work) {
        requireIdle(kind);
        Job job = new Job(UUID.randomUUID().toString(), kind, Job.State.RUNNING, 0, "starting", Instant.now(), null);
        if (jobs.size() == MAX_KEPT) {
            jobs.values().stream()
                    .filter(old -> old.endedAt() != null)
                    .findFirst()
                    .ifPresent(old -> jobs.remove(old.id()));
        }
        jobs.put(job.id(), job);
        Thread thread = new Thread(() -> run(job, work), "russet-job");
        thread.setDaemon(true);
        threads.put(kind, thread);
        thread.start();
        return job;
    }

    public synchronized void requireIdle(String kind) {
        for (Job job : jobs.values()) {
            if (job.kind().equals(kind) && job.endedAt() == null) {
                throw new Problem(HttpStatus.CONFLICT, "The operation " + job.id() + " is still running")
                        .with("code", "BUSY");
            }
        }
    }

    /** Oldest first. */
    public synchronized List<Job> all() {
        return List.copyOf(jobs.values());
    }

    public synchronized Optional<Job> find(String id) {
        return Optional.ofNullable(jobs.get(id));
    }

    @Override
    public synchronized void close() {
        threads.values().forEach(Thread::interrupt);
    }

    private void run(Job job, Work work) {
        Job last;
        try {
            last = job.at(
                    Job.State.SUCCEEDED, 1, work.run((done, step) -> record(job.at(Job.State.RUNNING, done, step))));
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            String reason =
                    e instanceof NodeFailure || e instanceof Problem ? String.valueOf(e.getMessage()) : Reasons.of(e);
            last = job.at(Job.State.FAILED, find(job.id()).orElse(job).progress(), reason);
        }
        record(last);
        ended.accept(last);
    }

    private synchronized void record(Job job) {
        jobs.put(job.id(), job);
    }
}
