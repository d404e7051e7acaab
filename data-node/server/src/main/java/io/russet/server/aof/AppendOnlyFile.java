package io.russet.server.aof;

import io.russet.server.availability.Availability;
import io.russet.server.changes.ChangeStream;
import io.russet.server.changes.DataMark;
import io.russet.server.client.ReplyHold;
import io.russet.server.command.Replayer;
import io.russet.server.config.Config;
import io.russet.server.config.PersistenceDirectives;
import io.russet.server.config.ProcessDirectives;
import io.russet.server.config.ReplicationDirectives;
import io.russet.server.disk.Io;
import io.russet.server.disk.Reasons;
import io.russet.server.loading.RdbLoader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the append-only file in step with the data, and replies in step with the file: a writer's reply waits for the
 * write, and under {@code appendfsync always} every reply waits for the sync. It belongs to the command thread.
 */
public final class AppendOnlyFile {
    /** With more than this unwritten, writes wait. */
    private static final long MAX_PENDING_BYTES = 32 << 20;

    /**
     * Handing a write to the worker costs as much as several requests, so writes are spaced by this much for each client
     * that is writing. That is less than the loop takes to serve them all, so it has others to serve meanwhile. If
     * replies wait for a sync as well, only half of that time is to spare.
     */
    private static final long INTERVAL_NANOS_PER_CLIENT = 8000;

    private static final long MAX_INTERVAL_NANOS = 500_000;

    /** For fewer clients, no interval is worth a sleep. */
    private static final int MIN_CLIENTS_TO_GATHER = 16;

    private final Config config;
    private final Io io;
    private final ChangeStream stream;
    private final ReplyHold hold;
    private final Availability availability;
    private final Rewriter rewriter;
    private final LogMarks marks;
    private final List<Runnable> syncListeners = new ArrayList<>();
    private Runnable beforeReplies = () -> {};
    private AofDirectory directory;
    private @Nullable AofWriter writer;
    private State state = State.OFF;
    private @Nullable String failure;
    private boolean started;
    private boolean always;
    private long unixSeconds;

    private enum State {
        OFF,
        /** The files on disk do not follow the data, and will not until a rewrite has succeeded. */
        STARTING,
        ON
    }

    public AppendOnlyFile(
            Config config, Io io, ChangeStream stream, ReplyHold hold, Availability availability, Rewriter rewriter) {
        this.config = config;
        this.io = io;
        this.stream = stream;
        this.hold = hold;
        this.availability = availability;
        this.rewriter = rewriter;
        marks = new LogMarks(stream.file());
        directory = new AofDirectory(config, io);
        rewriter.serve(new RewrittenLog());
        config.watch(PersistenceDirectives.APPENDONLY, on -> io.workers().tell(this::follow));
        config.watch(PersistenceDirectives.APPENDFSYNC, policy -> applyPolicy());
        config.watch(PersistenceDirectives.NO_APPENDFSYNC_ON_REWRITE, skips -> applyPolicy());
        config.watch(PersistenceDirectives.AOF_TIMESTAMP_ENABLED, on -> stampNext());
        config.watch(ProcessDirectives.DIR, dir -> io.workers().tell(this::followDirectory));
    }

    /** On a worker, at start-up. Returns false if there is no append-only file yet. Its last mark, if any, is given on the command thread. */
    public boolean load(RdbLoader rdbLoader, Replayer replayer, Consumer<DataMark> marked) throws IOException {
        AofLoad.Loaded loaded = new AofLoad(config, io, directory, rdbLoader, replayer).run();
        if (loaded != null) {
            io.workers().call(() -> {
                DataMark last = loaded.mark();
                if (last != null) {
                    marked.accept(last);
                }
                openWriter(loaded::increment);
                state = State.ON;
                rewriter.loaded(loaded.totalBytes() - loaded.increment().size(), loaded.totalBytes());
                return true;
            });
        }
        return loaded != null;
    }

    /** The data is in place: from now on the file follows {@code appendonly}. */
    public void start() {
        started = true;
        follow();
    }

    /** Switches on or off to match the directive. Never due inside a transaction. */
    private void follow() {
        boolean wanted = config.get(PersistenceDirectives.APPENDONLY);
        if (started && wanted != isEnabled()) {
            io.log().notice(wanted ? "Writing an append-only file" : "No longer writing an append-only file");
            stop(wanted ? State.STARTING : State.OFF);
        }
    }

    /** The data has been replaced, so the log must begin anew. Until then the old one stays as it is. */
    public void restart() {
        if (isEnabled()) {
            stop(State.STARTING);
        }
    }

    /** Like {@link #restart}, but the log does not begin anew until that is called. */
    public void suspend() {
        restart();
        rewriter.cancel();
    }

    /** Leaves the files, once synced, to be loaded again. Completes when no writer has them any more. */
    public CompletableFuture<?> closeForLoad() {
        CompletableFuture<?> closed = writer == null ? CompletableFuture.completedFuture(true) : writer.sync();
        stop(State.OFF);
        started = false;
        return closed;
    }

    public boolean isEnabled() {
        return state != State.OFF;
    }

    public boolean isRewriting() {
        return state == State.ON && rewriter.isRunningOrScheduled();
    }

    public @Nullable String failure() {
        return failure;
    }

    public long pendingBytes() {
        return writer == null ? 0 : writer.pendingBytes();
    }

    /** Sets what is done just before the replies that waited for the file leave. */
    public void beforeReplies(Runnable work) {
        beforeReplies = work;
    }

    /** Sets what gives the data's mark, or null while the file needs none. It is asked at each tick and for each write. */
    public void takeMarksFrom(Supplier<@Nullable DataMark> source) {
        marks.takeFrom(source);
    }

    /** Adds something to tell whenever more has been synced. */
    public void whenSynced(Runnable listener) {
        syncListeners.add(listener);
    }

    /** Whether the file's feed is durable up to this offset. */
    public boolean isSynced(long offset) {
        return state == State.ON && writer != null && writer.synced().offset() >= offset;
    }

    /** The replication offset up to which all changes are durable here, or -1. */
    public long syncedReplicationOffset() {
        if (state != State.ON || writer == null) {
            return -1;
        }
        AofWriter.Mark synced = writer.synced();
        return synced.offset() == stream.file().offset() ? stream.replicas().offset() : synced.replicationOffset();
    }

    /** Tells the listener null once all changes so far are durable, or else why they are not. */
    public void sync(Consumer<@Nullable String> listener) {
        if (state == State.STARTING && rewriter.isRunningOrScheduled()) {
            rewriter.afterNext(reason -> {
                if (reason == null) {
                    sync(listener);
                } else {
                    listener.accept(reason);
                }
            });
        } else if (writer == null) {
            listener.accept(null);
        } else {
            marks.write();
            flush();
            io.workers().whenDone(writer.sync(), error -> listener.accept(error == null ? null : Reasons.of(error)));
        }
    }

    /** Due at the end of each turn. */
    public void flush() {
        if (writer == null || stream.file().offset() == writer.submitted().offset()) {
            return;
        }
        // Whatever is written or synced has its mark with it, or a node with less data could rank higher after a crash.
        marks.write();
        stream.file().flush();
        writer.submit(mark());
        boolean behind = writer.pendingBytes() > MAX_PENDING_BYTES;
        if (behind && failure != null && config.get(ReplicationDirectives.REPLICA_IGNORE_DISK_WRITE_ERRORS)) {
            restart();
        } else if (behind) {
            availability.pauseWrites(Availability.Pause.APPEND_BACKLOG, true);
        }
    }

    /** {@code unixMs} dates the changes that follow, to the length of a tick. */
    public void tick(long unixMs) {
        int clients = hold.takeClientCount();
        if (writer != null) {
            writer.setInterval(
                    clients < MIN_CLIENTS_TO_GATHER
                            ? 0
                            : Math.min(MAX_INTERVAL_NANOS, clients * INTERVAL_NANOS_PER_CLIENT) / (always ? 2 : 1));
        }
        if (unixMs / 1000 != unixSeconds) {
            unixSeconds = unixMs / 1000;
            stampNext();
        }
        if (marks.write()) {
            flush();
        }
        applyPolicy();
    }

    private void stampNext() {
        if (writer != null && config.get(PersistenceDirectives.AOF_TIMESTAMP_ENABLED)) {
            stream.file().annotateNext("#TS:" + unixSeconds + "\r\n");
        }
    }

    private void followDirectory() {
        AofDirectory wanted = new AofDirectory(config, io);
        if (!wanted.path().equals(directory.path())) {
            directory = wanted;
            restart();
        }
    }

    private void stop(State next) {
        closeWriter();
        state = next;
        rewriter.cancel();
        if (next == State.OFF) {
            setFailure(null);
        } else {
            rewriter.schedule();
        }
    }

    private void openWriter(AofWriter.Opener opener) {
        writer = new AofWriter(io, directory, opener, mark(), AofWriter.Policy.NEVER, this::onProgress);
        stream.file().open(writer::append);
        marks.forget();
        stream.file().selectAgain();
        stampNext();
        applyPolicy();
    }

    /** Replies that wait go out now, unless they would promise a sync that has failed. */
    private void closeWriter() {
        if (writer != null) {
            stream.file().close();
            writer.submit(mark());
            writer.close();
            writer = null;
        }
        applyPolicy();
        availability.pauseWrites(Availability.Pause.APPEND_BACKLOG, false);
        long offset = stream.file().offset();
        io.workers().tell(() -> hold.advance(offset));
    }

    private AofWriter.Mark mark() {
        return new AofWriter.Mark(stream.file().offset(), stream.replicas().offset());
    }

    private void applyPolicy() {
        String policy = config.get(PersistenceDirectives.APPENDFSYNC);
        boolean skips = config.get(PersistenceDirectives.NO_APPENDFSYNC_ON_REWRITE) && rewriter.isDiskBusy();
        always = policy.equals("always") && !skips;
        if (writer != null) {
            writer.setPolicy(
                    always
                            ? AofWriter.Policy.ALWAYS
                            : policy.equals("everysec") && !skips
                                    ? AofWriter.Policy.EVERY_SECOND
                                    : AofWriter.Policy.NEVER);
        }
        boolean holds = writer != null && failure == null;
        hold.setScope(!holds ? ReplyHold.Scope.NOBODY : always ? ReplyHold.Scope.EVERYONE : ReplyHold.Scope.WRITERS);
    }

    private void onProgress() {
        AofWriter current = writer;
        if (current == null) {
            return;
        }
        String fatal = current.fatalFailure();
        String reason = fatal == null ? current.writeFailure() : fatal;
        if (reason != null || state == State.ON) {
            setFailure(reason);
        }
        beforeReplies.run();
        hold.advance((always ? current.synced() : current.written()).offset());
        if (reason != null) {
            if (always) {
                hold.closeWaiting();
            }
            hold.advance(stream.file().offset());
        }
        if (current.pendingBytes() <= MAX_PENDING_BYTES) {
            availability.pauseWrites(Availability.Pause.APPEND_BACKLOG, false);
        }
        if (fatal != null) {
            closeWriter();
            state = State.STARTING;
            rewriter.retryLater(fatal);
        }
        syncListeners.forEach(Runnable::run);
    }

    private void setFailure(@Nullable String reason) {
        if (reason != null && failure == null) {
            io.log().warning("Refusing writes, as the append-only file cannot be written: " + reason);
        } else if (reason == null && failure != null && isEnabled()) {
            io.log().warning("The append-only file can be written again, and writes are accepted");
        }
        failure = reason;
        availability.refuse(
                Availability.Refusal.APPEND_FAILED,
                reason == null ? null : "MISCONF Errors writing to the AOF file: " + reason);
        applyPolicy();
    }

    /** The log as a rewrite sees it. */
    private final class RewrittenLog implements Rewriter.Subject {
        @Override
        public AofDirectory directory() {
            return directory;
        }

        @Override
        public boolean needsRewrite() {
            return state == State.STARTING;
        }

        @Override
        public long incrementBytes() {
            return writer == null || state != State.ON ? -1 : writer.incrementBytes();
        }

        @Override
        public @Nullable CompletableFuture<Manifest.Part> beginIncrement() {
            if (state == State.STARTING) {
                AofDirectory target = directory;
                openWriter(() -> target.addIncrement(false));
                return marked(Objects.requireNonNull(writer).opened());
            }
            flush();
            stream.file().selectAgain();
            stampNext();
            return writer == null ? null : marked(writer.rotate());
        }

        /** The base has no mark, so it replaces the old files only once the increment after it has one on disk. */
        private CompletableFuture<Manifest.Part> marked(CompletableFuture<Manifest.Part> increment) {
            marks.forget();
            if (!marks.write()) {
                return increment;
            }
            flush();
            return writer == null ? increment : writer.sync();
        }

        @Override
        public void rewritten(boolean succeeded) {
            if (state == State.STARTING && succeeded && writer != null) {
                state = State.ON;
                onProgress();
            } else if (state == State.STARTING) {
                closeWriter();
            }
        }
    }
}
