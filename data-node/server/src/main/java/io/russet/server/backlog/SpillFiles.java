package io.russet.server.backlog;

import io.russet.server.disk.Disk;
import io.russet.server.disk.Io;
import io.russet.server.disk.Pages;
import io.russet.server.disk.Reasons;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The part of a {@link SpillLog} that is on disk, in nameless files. One worker does the work, in the order given. */
final class SpillFiles {
    /** Disk space is given back in pieces of this size, which pages never straddle. */
    static final long FILE_BYTES = 256L * Pages.BYTES;

    private final Io io;
    private final Supplier<Path> directory;
    private final ArrayDeque<Runnable> tasks = new ArrayDeque<>();
    private final TreeMap<Long, FileChannel> files = new TreeMap<>();
    private boolean working;

    @FunctionalInterface
    private interface Task {
        void run() throws IOException;
    }

    SpillFiles(Io io, Supplier<Path> directory) {
        this.io = io;
        this.directory = directory;
    }

    /** Listeners hear on the command thread: null, or why it failed. */
    void write(long position, ByteBuffer page, Consumer<@Nullable String> listener) {
        submit(() -> Disk.writeFully(file(position), page, position % FILE_BYTES), listener);
    }

    void read(long position, ByteBuffer target, Consumer<@Nullable String> listener) {
        submit(() -> Disk.readFully(file(position), target, position % FILE_BYTES), listener);
    }

    void dropBefore(long position) {
        submit(
                () -> {
                    while (!files.isEmpty() && files.firstKey() < position / FILE_BYTES) {
                        files.pollFirstEntry().getValue().close();
                    }
                },
                reason -> {});
    }

    private FileChannel file(long position) throws IOException {
        FileChannel file = files.get(position / FILE_BYTES);
        if (file == null) {
            file = io.disk().createScratch(directory.get());
            files.put(position / FILE_BYTES, file);
        }
        return file;
    }

    private synchronized void submit(Task task, Consumer<@Nullable String> listener) {
        tasks.add(() -> {
            try {
                task.run();
                io.workers().tell(() -> listener.accept(null));
            } catch (IOException e) {
                io.workers().tell(() -> listener.accept(Reasons.of(e)));
            }
        });
        notifyAll();
        if (!working) {
            working = true;
            io.workers().start("spill", this::work);
        }
    }

    private void work() {
        for (Runnable task = next(); task != null; task = next()) {
            task.run();
        }
    }

    /** The worker ends when it has had nothing to do for a second. */
    @SuppressWarnings("WaitNotInLoop") // Waking early only ends it sooner.
    private synchronized @Nullable Runnable next() {
        try {
            if (tasks.isEmpty()) {
                wait(1000);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        working = !tasks.isEmpty();
        return tasks.poll();
    }
}
