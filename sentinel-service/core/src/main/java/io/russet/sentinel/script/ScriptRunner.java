package io.russet.sentinel.script;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.config.ConfigException;
import io.russet.protocol.config.ConfigText;
import io.russet.protocol.resp.ReplyWriter;
import io.russet.sentinel.model.Numbers;
import io.russet.sentinel.model.Period;
import io.russet.sentinel.watch.Effect;
import io.russet.server.system.Scheduler;
import io.russet.server.system.Workers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * Runs scripts in the order of their events, and again if they ask for it. A script that exits with 1, is killed, or runs for too
 * long is tried again after a delay that doubles each time. It belongs to the command thread; workers start and await the processes.
 */
public final class ScriptRunner {
    private static final int MAX_QUEUED = 256;
    private static final int MAX_RUNNING = 16;
    private static final int MAX_TRIES = 10;
    private static final int TRY_AGAIN = 1;
    private static final int NOT_STARTED = 2;

    /** Java gives a death by signal as this plus the signal's number. */
    private static final int SIGNALLED = 128;

    private final Workers workers;
    private final Scheduler scheduler;
    private final Path directory;
    private final Listener listener;
    private final List<Job> jobs = new ArrayList<>();

    /** The Sentinel that the scripts run for. */
    public interface Listener {
        long nowMs();

        long period(Period period);

        void publish(Effect.Level level, String type, String message);
    }

    private static final class Job {
        final List<String> command;
        boolean running;
        volatile long pid;
        int tries;

        /** When it started, or else when it may. */
        long startMs;

        Job(List<String> command, long startMs) {
            this.command = command;
            this.startMs = startMs;
        }
    }

    public ScriptRunner(Workers workers, Scheduler scheduler, Path directory, Listener listener) {
        this.workers = workers;
        this.scheduler = scheduler;
        this.directory = directory;
        this.listener = listener;
    }

    public static boolean isExecutable(Path directory, String script) {
        try {
            Path path = ConfigText.resolve(directory, script);
            return Files.isExecutable(path) && !Files.isDirectory(path);
        } catch (ConfigException e) {
            return false;
        }
    }

    /** In a full queue, the oldest that is not running makes room. */
    public void add(List<String> command) {
        if (jobs.size() == MAX_QUEUED) {
            jobs.stream().filter(job -> !job.running).findFirst().ifPresent(jobs::remove);
        }
        jobs.add(new Job(command, listener.nowMs()));
        startDue();
    }

    public long runningCount() {
        return jobs.stream().filter(job -> job.running).count();
    }

    public int queueLength() {
        return jobs.size();
    }

    /** For {@code SENTINEL PENDING-SCRIPTS}. */
    public void describe(ReplyWriter reply) {
        long now = listener.nowMs();
        reply.array(jobs.size());
        for (Job job : jobs) {
            reply.map(5);
            reply.bulk("argv");
            reply.bulks(job.command.stream().map(Bytes::latin1).toList());
            List.of(
                            "flags",
                            job.running ? "running" : "scheduled",
                            "pid",
                            Long.toString(job.pid),
                            job.running ? "run-time" : "run-delay",
                            Long.toString(job.running ? now - job.startMs : Math.max(0, job.startMs - now)),
                            "retry-num",
                            Integer.toString(job.tries))
                    .forEach(reply::bulk);
        }
    }

    private void startDue() {
        long running = runningCount();
        long now = listener.nowMs();
        long limitMs = listener.period(Period.SCRIPT_MAX_RUNTIME);
        for (Job job : jobs) {
            if (running < MAX_RUNNING && !job.running && job.startMs <= now) {
                running++;
                job.running = true;
                job.tries++;
                job.startMs = now;
                workers.start("script", () -> {
                    int status = run(job, limitMs);
                    workers.tell(() -> onExit(job, status));
                });
            }
        }
    }

    /** On a worker. A script that is running when the Sentinel stops is left to finish. */
    private int run(Job job, long limitMs) {
        try {
            List<String> command =
                    new ArrayList<>(job.command.stream().map(ConfigText::decode).toList());
            command.set(0, ConfigText.resolve(directory, job.command.get(0)).toString());
            Process process = new ProcessBuilder(command)
                    .directory(directory.toFile())
                    .redirectOutput(ProcessBuilder.Redirect.INHERIT)
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            job.pid = process.pid();
            process.getOutputStream().close();
            publish(Effect.Level.DEBUG, "+script-child", Long.toString(process.pid()));
            if (!process.waitFor(limitMs, TimeUnit.MILLISECONDS)) {
                publish(Effect.Level.WARNING, "-script-timeout", job.command.get(0) + " " + process.pid());
                process.destroyForcibly();
            }
            return process.waitFor();
        } catch (IOException | ConfigException e) {
            return NOT_STARTED;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return NOT_STARTED;
        }
    }

    private void publish(Effect.Level level, String type, String message) {
        workers.tell(() -> listener.publish(level, type, message));
    }

    private void onExit(Job job, int status) {
        int signal = status > SIGNALLED ? status - SIGNALLED : 0;
        int code = signal == 0 ? status : 0;
        long pid = job.pid;
        job.running = false;
        job.pid = 0;
        if ((signal != 0 || code == TRY_AGAIN) && job.tries < MAX_TRIES) {
            long delayMs = Math.min(Numbers.MAX_MS, listener.period(Period.SCRIPT_RETRY_DELAY) << (job.tries - 1));
            job.startMs = listener.nowMs() + delayMs;
            scheduler.after((delayMs + 1) * 1_000_000, this::startDue);
        } else {
            jobs.remove(job);
            if (status != 0) {
                listener.publish(Effect.Level.WARNING, "-script-error", job.command.get(0) + " " + signal + " " + code);
            }
        }
        listener.publish(Effect.Level.DEBUG, "-script-child", pid + " " + code + " " + signal);
        startDue();
    }
}
