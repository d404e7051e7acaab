package io.russet.server.disk;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** Real files, on a disk that can be filled, broken, held up and watched. */
public final class FaultyDisk implements Disk {
    public static final long ROOMY = Long.MAX_VALUE / 2;

    /** How many more bytes can be written. The write that crosses the limit is a short one. */
    public final AtomicLong room = new AtomicLong(ROOMY);

    public final AtomicInteger syncsBegun = new AtomicInteger();
    public volatile boolean syncsFail;
    public volatile boolean syncsWait;
    public volatile boolean writesWait;
    public volatile Watcher watcher = (action, path) -> {};

    /** Hears, on the worker, before each {@code open}, {@code write} and {@code sync}. */
    public interface Watcher {
        void before(String action, Path path) throws IOException;
    }

    /** The names in a directory in order, without lock files. */
    public static List<String> names(Path directory) {
        try (Stream<Path> files = Files.list(directory)) {
            return files.map(file -> file.getFileName().toString())
                    .filter(name -> !name.endsWith(".lock"))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public FileChannel open(Path path, StandardOpenOption... options) throws IOException {
        watcher.before("open", path);
        return new Channel(path, FileChannel.open(path, options));
    }

    private static void pause() throws InterruptedIOException {
        LockSupport.parkNanos(100_000);
        if (Thread.currentThread().isInterrupted()) {
            throw new InterruptedIOException();
        }
    }

    private final class Channel extends FileChannel {
        private final Path path;
        private final FileChannel real;

        Channel(Path path, FileChannel real) {
            this.path = path;
            this.real = real;
        }

        @Override
        public int write(ByteBuffer source, long position) throws IOException {
            watcher.before("write", path);
            while (writesWait) {
                pause();
            }
            int length = (int) Math.min(source.remaining(), room.get());
            if (length <= 0) {
                throw new IOException("No space left on device");
            }
            int count = real.write(source.slice(source.position(), length), position);
            source.position(source.position() + count);
            room.addAndGet(-count);
            return count;
        }

        @Override
        public int write(ByteBuffer source) throws IOException {
            int count = write(source, real.position());
            real.position(real.position() + count);
            return count;
        }

        @Override
        public void force(boolean metadata) throws IOException {
            watcher.before("sync", path);
            syncsBegun.incrementAndGet();
            while (syncsWait) {
                pause();
            }
            if (syncsFail) {
                throw new IOException("Input/output error");
            }
        }

        @Override
        public int read(ByteBuffer target) throws IOException {
            return real.read(target);
        }

        @Override
        public int read(ByteBuffer target, long position) throws IOException {
            return real.read(target, position);
        }

        @Override
        public long position() throws IOException {
            return real.position();
        }

        @Override
        public FileChannel position(long position) throws IOException {
            real.position(position);
            return this;
        }

        @Override
        public long size() throws IOException {
            return real.size();
        }

        @Override
        public FileChannel truncate(long size) throws IOException {
            real.truncate(size);
            return this;
        }

        @Override
        public long transferTo(long position, long count, WritableByteChannel target) throws IOException {
            return real.transferTo(position, count, target);
        }

        @Override
        protected void implCloseChannel() throws IOException {
            real.close();
        }

        @Override
        public long read(ByteBuffer[] targets, int offset, int length) {
            throw new UnsupportedOperationException();
        }

        @Override
        public long write(ByteBuffer[] sources, int offset, int length) {
            throw new UnsupportedOperationException();
        }

        @Override
        public long transferFrom(ReadableByteChannel source, long position, long count) {
            throw new UnsupportedOperationException();
        }

        @Override
        public MappedByteBuffer map(MapMode mode, long position, long size) {
            throw new UnsupportedOperationException();
        }

        @Override
        public FileLock lock(long position, long size, boolean shared) {
            throw new UnsupportedOperationException();
        }

        @Override
        public FileLock tryLock(long position, long size, boolean shared) {
            throw new UnsupportedOperationException();
        }
    }
}
