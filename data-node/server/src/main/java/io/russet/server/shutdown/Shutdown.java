package io.russet.server.shutdown;

import io.russet.server.aof.Rewriter;
import io.russet.server.availability.Availability;
import io.russet.server.config.Config;
import io.russet.server.config.ReplicationDirectives;
import io.russet.server.log.Log;
import io.russet.server.persistence.Saver;
import io.russet.server.replica.Follower;
import io.russet.server.snapshot.Snapshotter;
import io.russet.server.system.Host;
import io.russet.server.system.Scheduler;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Stops the node in steps: a supervised primary is replaced, writes wait, replicas catch up, the append-only file is synced, and the RDB file is saved. Reads
 * go on meanwhile. If a step fails, the node carries on serving, unless it was told to stop regardless.
 */
public final class Shutdown {
    private final Config config;
    private final Follower.Downstream downstream;
    private final Snapshotter snapshotter;
    private final Rewriter rewriter;
    private final Availability availability;
    private final Surroundings surroundings;
    private final List<Consumer<String>> listeners = new ArrayList<>();
    private Set<Option> options = Set.of();
    private Step step = Step.NONE;
    private @Nullable Succession succession;
    private long startMs;
    private boolean ownsFiles = true;

    /** The words of {@code SHUTDOWN} and of {@code shutdown-on-sigterm}. */
    public enum Option {
        SAVE,
        NOSAVE,
        /** Does not wait for replicas. */
        NOW,
        /** Stops even if the data cannot be written. */
        FORCE;

        /** Passes over other words, such as {@code default}. */
        public static Set<Option> among(Collection<String> words) {
            Set<Option> options = EnumSet.allOf(Option.class);
            options.removeIf(option -> !words.contains(option.name().toLowerCase(Locale.ROOT)));
            return options;
        }
    }

    /** What a shutdown needs of the engine. */
    public record Surroundings(Host host, Scheduler scheduler, Log log, LongSupplier nowMs) {}

    /** Has another node take this one's place first. The node serves as usual meanwhile. */
    public interface Succession {
        /** Returns whether that is worth waiting for. */
        boolean begin();

        /** Whether it has happened, or no longer can. */
        boolean isOver();
    }

    private enum Step {
        NONE,
        SUCCESSION,
        REPLICAS,
        DISK
    }

    public Shutdown(
            Config config,
            Follower.Downstream downstream,
            Snapshotter snapshotter,
            Rewriter rewriter,
            Availability availability,
            Surroundings surroundings) {
        this.config = config;
        this.downstream = downstream;
        this.snapshotter = snapshotter;
        this.rewriter = rewriter;
        this.availability = availability;
        this.surroundings = surroundings;
    }

    public void setSuccession(Succession succession) {
        this.succession = succession;
    }

    public boolean isUnderWay() {
        return step != Step.NONE;
    }

    public boolean awaitsSuccessor() {
        return step == Step.SUCCESSION;
    }

    /** The listener hears only of a failure. A request during another replaces its options, as far as they still matter. */
    public void request(Set<Option> wanted, Consumer<String> listener) {
        options = wanted;
        listeners.add(listener);
        if (step == Step.NONE && !wanted.contains(Option.NOW) && succession != null && succession.begin()) {
            step = Step.SUCCESSION;
            startMs = surroundings.nowMs.getAsLong();
        } else if (step == Step.NONE) {
            awaitReplicas();
        } else if (step == Step.DISK && wanted.contains(Option.NOSAVE) && wanted.contains(Option.FORCE)) {
            stop();
        }
        surroundings.scheduler.soon(this::review);
    }

    /** For a node that has loaded nothing, and so must save nothing. */
    public void leaveFilesAlone() {
        ownsFiles = false;
    }

    /** Returns false unless a shutdown was still waiting for a successor or for replicas. */
    public boolean abort() {
        if (remainingMs() < 0) {
            return false;
        }
        giveUp("it was aborted");
        return true;
    }

    /** How much longer it may wait for a successor or for replicas, or -1 if it is not doing so. */
    public long remainingMs() {
        long timeoutMs = config.get(ReplicationDirectives.SHUTDOWN_TIMEOUT) * 1000L;
        return step == Step.SUCCESSION || step == Step.REPLICAS
                ? Math.max(0, startMs + timeoutMs - surroundings.nowMs.getAsLong())
                : -1;
    }

    /** Due between commands, after each acknowledgement and tick. */
    public void review() {
        if (step == Step.SUCCESSION
                && (options.contains(Option.NOW)
                        || remainingMs() == 0
                        || Objects.requireNonNull(succession).isOver())) {
            if (!availability.isReplica()) {
                surroundings.log.warning("Shutting down as the primary: no replica has taken over");
            }
            awaitReplicas();
        }
        // A MIGRATE that is under way has yet to delete its keys.
        boolean unfinished = laggingReplicas() > 0 || availability.isPaused(Availability.Pause.MIGRATE);
        if (step != Step.REPLICAS || (unfinished && remainingMs() > 0 && !options.contains(Option.NOW))) {
            return;
        }
        if (laggingReplicas() > 0) {
            surroundings.log.warning("Shutting down with " + laggingReplicas() + " of the replicas behind");
        }
        step = Step.DISK;
        snapshotter.setReserved(true);
        snapshotter.cancel(Snapshotter.Purpose.SYNC);
        snapshotter.cancel(Snapshotter.Purpose.EXPORT);
        rewriter.cancelOptional();
        if (availability.isLoading() || !ownsFiles) {
            // What is in memory is only a part of what is on disk.
            stop();
        } else {
            downstream.aof().sync(failure -> after("write the append-only file", failure, this::save));
        }
    }

    private void awaitReplicas() {
        step = Step.REPLICAS;
        startMs = surroundings.nowMs.getAsLong();
        availability.pauseWrites(Availability.Pause.SHUTDOWN, true);
        if (laggingReplicas() > 0 && !options.contains(Option.NOW)) {
            surroundings.log.notice("Waiting for replicas before shutting down");
            downstream.replicas().requestAcks();
        }
    }

    private void save() {
        Saver saver = downstream.saver();
        saver.cancel();
        if (options.contains(Option.SAVE) || (saver.hasRules() && !options.contains(Option.NOSAVE))) {
            surroundings.log.notice("Saving the final RDB snapshot before exiting");
            saver.save(failure -> after("save", failure, this::stop));
        } else {
            stop();
        }
    }

    private void after(String what, @Nullable String failure, Runnable next) {
        if (failure == null || options.contains(Option.FORCE)) {
            next.run();
        } else {
            giveUp("it could not " + what + ": " + failure);
        }
    }

    private void stop() {
        surroundings.host.shutDown();
    }

    private void giveUp(String reason) {
        surroundings.log.warning("Errors trying to shut down the server. It keeps running, as " + reason);
        step = Step.NONE;
        snapshotter.setReserved(false);
        availability.pauseWrites(Availability.Pause.SHUTDOWN, false);
        listeners.forEach(listener -> listener.accept(reason));
        listeners.clear();
    }

    private int laggingReplicas() {
        return downstream
                .replicas()
                .count(replica -> replica.acknowledges()
                        && !replica.hasApplied(downstream.history().offset()));
    }
}
