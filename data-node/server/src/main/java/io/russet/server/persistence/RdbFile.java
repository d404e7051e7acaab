package io.russet.server.persistence;

import io.russet.protocol.config.ConfigText;
import io.russet.server.config.Config;
import io.russet.server.config.PersistenceDirectives;
import io.russet.server.config.ProcessDirectives;
import io.russet.server.disk.AtomicFile;
import io.russet.server.disk.Io;
import io.russet.server.disk.Reasons;
import io.russet.server.loading.RdbLoad;
import io.russet.server.loading.RdbLoader;
import io.russet.server.rdb.RdbInput;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Locale;
import java.util.function.Function;

/** The file that {@code dir} and {@code dbfilename} named when this was made. For workers. */
public final class RdbFile {
    private final Config config;
    private final Io io;
    private final Path path;

    /** Where new content comes from. Each has a temporary name of its own, as both may be under way at once. */
    public enum Source {
        SAVE,
        SYNC
    }

    public RdbFile(Config config, Io io) {
        this.config = config;
        this.io = io;
        path = ConfigText.resolve(config.get(ProcessDirectives.DIR), config.get(PersistenceDirectives.DBFILENAME));
    }

    public Path path() {
        return path;
    }

    /** Starts the file's successor. */
    public AtomicFile create(Source source) throws IOException {
        io.claims().claim(path);
        AtomicFile file = new AtomicFile(io.disk(), temporary(source));
        if (config.get(PersistenceDirectives.RDB_SAVE_INCREMENTAL_FSYNC)) {
            file.syncGradually(io.workers());
        }
        return file;
    }

    /** The name under which that is written. */
    public Path temporary(Source source) {
        return path.resolveSibling("temp-" + source.name().toLowerCase(Locale.ROOT) + "-" + path.getFileName());
    }

    /** Keeps other nodes from the file, and removes what a crash left of its successors. */
    void claim() throws IOException {
        io.claims().claim(path);
        for (Source source : Source.values()) {
            Files.deleteIfExists(temporary(source));
        }
    }

    /** Reads a file into staged databases, and lets the command thread install them. */
    public <T> T load(Path file, RdbLoader loader, RdbLoader.Expired expired, Function<RdbLoad, T> installer)
            throws IOException {
        try (FileChannel channel = io.disk().open(file, StandardOpenOption.READ);
                RdbLoad load =
                        loader.load(new RdbInput(Channels.newInputStream(channel), channel.size()), expired, 0)) {
            loader.progress().begin(channel.size(), loader.clock().unixMs());
            load.readAll();
            return io.workers().call(() -> installer.apply(load));
        } catch (IOException e) {
            throw new IOException(Reasons.inFile(file, e), e);
        }
    }
}
