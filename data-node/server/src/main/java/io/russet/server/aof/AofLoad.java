package io.russet.server.aof;

import io.russet.protocol.resp.UnitReader;
import io.russet.server.changes.DataMark;
import io.russet.server.client.Client;
import io.russet.server.client.ReplayLink;
import io.russet.server.command.Replayer;
import io.russet.server.config.Config;
import io.russet.server.config.PersistenceDirectives;
import io.russet.server.disk.DamagedFileException;
import io.russet.server.disk.Io;
import io.russet.server.disk.Reasons;
import io.russet.server.loading.RdbLoad;
import io.russet.server.loading.RdbLoader;
import io.russet.server.rdb.RdbInput;
import io.russet.server.system.Workers;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Loads an append-only file at start-up, on a worker. Nothing on disk changes unless all of it loads. */
final class AofLoad implements AofPartReader.Content {
    private final Config config;
    private final Io io;
    private final AofDirectory directory;
    private final RdbLoader rdbLoader;
    private final Replayer replayer;
    private long bytesBefore;
    private boolean firstPart = true;
    private @Nullable DataMark mark;

    // These belong to the command thread.
    private @Nullable Client client;
    private @Nullable DamagedFileException failure;

    /** What was loaded, with the size of all its files and the last mark in them. */
    record Loaded(
            AofDirectory.Increment increment,
            long totalBytes,
            @Nullable DataMark mark) {}

    AofLoad(Config config, Io io, AofDirectory directory, RdbLoader rdbLoader, Replayer replayer) {
        this.config = config;
        this.io = io;
        this.directory = directory;
        this.rdbLoader = rdbLoader;
        this.replayer = replayer;
    }

    /** Returns null if there is no append-only file yet. */
    @Nullable
    Loaded run() throws IOException {
        directory.claim();
        Manifest manifest = directory.manifest();
        if (manifest.parts().isEmpty()) {
            if (!Files.exists(directory.singleFile())) {
                requireNoStrays();
                return null;
            }
            manifest = directory.ofSingleFile();
        }
        List<Path> files = manifest.parts().stream().map(directory::locate).toList();
        long total = 0;
        for (Path file : files) {
            total += Files.size(file);
        }
        rdbLoader.progress().begin(total, rdbLoader.clock().unixMs());
        for (int i = 0; i < files.size(); i++) {
            load(files.get(i), i == files.size() - 1);
        }

        return new Loaded(directory.resume(manifest), bytesBefore, mark);
    }

    @Override
    public void rdb(RdbInput input) throws IOException {
        if (!firstPart) {
            throw new DamagedFileException(0, "only the first file of an append-only file can be an RDB");
        }
        try (RdbLoad load = rdbLoader.load(input, RdbLoader.Expired.KEEP, bytesBefore)) {
            load.readAll();
            io.workers().call(() -> {
                load.install();
                return true;
            });
        }
    }

    @Override
    public void commands(UnitReader reader) throws IOException {
        DataMark last = LogMarks.lastIn(reader);
        mark = last == null ? mark : last;
        io.workers().call(() -> replay(reader));
        rdbLoader.progress().reach(bytesBefore + reader.offset());
        long delayMicros = config.get(PersistenceDirectives.KEY_LOAD_DELAY);
        if (delayMicros > 0) {
            Workers.sleep(delayMicros * 1000 * reader.batch().requests());
        }
    }

    /**
     * A new log would be written over the files of one that has only lost its manifest. A first base with nothing after it
     * is no such case: a crash leaves that behind just before the first manifest.
     */
    private void requireNoStrays() throws IOException {
        String prefix = directory.singleFile().getFileName() + ".";
        boolean hasBase = false;
        boolean hasMore = false;
        try (Stream<Path> files = Files.list(directory.path())) {
            for (Path file : files.toList()) {
                String name = file.getFileName().toString();
                String ending = name.startsWith(prefix) ? name.substring(prefix.length()) : "";
                boolean isBase = ending.matches("[0-9]+\\.base\\.(rdb|aof)");
                hasBase |= isBase;
                hasMore |= isBase
                        ? !ending.startsWith("1.")
                        : ending.matches("[0-9]+\\.incr\\.aof") && Files.size(file) > 0;
            }
        }
        if (hasBase && hasMore) {
            throw new IOException(directory.path()
                    + " holds an append-only file without its manifest: restore that, or move the files away");
        }
    }

    private void load(Path file, boolean isLast) throws IOException {
        long size;
        long whole;
        try (FileChannel channel = io.disk().open(file, StandardOpenOption.READ)) {
            size = channel.size();
            whole = AofPartReader.read(channel, this);
        } catch (IOException e) {
            throw new IOException(Reasons.inFile(file, e), e);
        } finally {
            io.workers().tell(this::closeClient);
        }
        if (whole < size) {
            cutOff(file, whole, size, isLast);
        }
        bytesBefore += whole;
        firstPart = false;
    }

    private void cutOff(Path file, long whole, long size, boolean isLast) throws IOException {
        if (!isLast || !config.get(PersistenceDirectives.AOF_LOAD_TRUNCATED)) {
            String advice =
                    isLast ? "set aof-load-truncated yes, or run 'russet check-aof --fix'" : "later files depend on it";
            throw new IOException(
                    file + " at offset " + whole + ": the file ends within a command or transaction; " + advice);
        }
        Path kept = AofPartReader.trim(io.disk(), file, whole);
        io.log()
                .warning(file + " ends within a command or transaction. Truncated it at offset " + whole + "; the "
                        + (size - whole) + " bytes after that are in " + kept.getFileName());
    }

    private boolean replay(UnitReader reader) throws DamagedFileException {
        if (client == null) {
            client = replayer.open(ReplayLink.unconnected(), reader.batch(), Client.Origin.FILE);
        }
        replayer.replay(client, (request, command, error, lost) -> {
            if (lost) {
                failure = new DamagedFileException(reader.offsetOf(request), "cannot run " + command + ": " + error);
            } else {
                io.log().warning("A command in the append-only file failed: " + command + ": " + error);
            }
            return !lost;
        });
        if (failure != null) {
            throw failure;
        }
        return true;
    }

    private void closeClient() {
        if (client != null) {
            replayer.close(client);
            client = null;
        }
    }
}
