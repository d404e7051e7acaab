package io.russet.server.aof;

import io.russet.protocol.config.ConfigText;
import io.russet.server.config.Config;
import io.russet.server.config.PersistenceDirectives;
import io.russet.server.config.ProcessDirectives;
import io.russet.server.disk.AtomicFile;
import io.russet.server.disk.Io;
import io.russet.server.disk.Reasons;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The files of one append-only file. The manifest is the only truth: a file counts from the moment that a manifest which
 * lists it has been renamed into place, and is deleted only after one that does not. Any worker may call this.
 */
final class AofDirectory {
    private final Config config;
    private final Io io;
    private final Path parent;
    private final Path directory;
    private final String name;
    private long lastSequence;

    AofDirectory(Config config, Io io) {
        this.config = config;
        this.io = io;
        parent = config.get(ProcessDirectives.DIR);
        directory = ConfigText.resolve(parent, config.get(PersistenceDirectives.APPENDDIRNAME));
        name = config.get(PersistenceDirectives.APPENDFILENAME);
    }

    /** An increment that is open for writing, with its size when it was opened. */
    record Increment(Manifest.Part part, FileChannel channel, long size) {}

    Path path() {
        return directory;
    }

    /** Where Redis before 7.0 kept the whole log. */
    Path singleFile() {
        return ConfigText.resolve(parent, name);
    }

    /** Makes the directory if need be, and keeps other nodes out of it. */
    synchronized void claim() throws IOException {
        if (!Files.isDirectory(directory)) {
            Files.createDirectory(directory);
            io.disk().syncDirectory(parent);
        }
        io.claims().claim(file(name));
    }

    synchronized Manifest manifest() throws IOException {
        return Files.exists(manifestFile()) ? Manifest.read(manifestFile()) : Manifest.EMPTY;
    }

    /** Where the part is. While a single file is being adopted, that may still be its old place. */
    Path locate(Manifest.Part part) {
        Path listed = part.in(directory);
        return part.name().equals(name) && !Files.exists(listed) ? singleFile() : listed;
    }

    /** The manifest that has the single file as its base. */
    Manifest ofSingleFile() {
        return new Manifest(new Manifest.Part(name, 1), List.of(), List.of());
    }

    /** Once all has loaded: moves a single file in, removes what a crash left, and opens the last increment. */
    synchronized Increment resume(Manifest loaded) throws IOException {
        Manifest.Part base = loaded.base();
        if (base != null && !locate(base).equals(base.in(directory))) {
            save(loaded);
            Files.move(singleFile(), base.in(directory), StandardCopyOption.ATOMIC_MOVE);
            io.disk().syncDirectory(directory);
            io.disk().syncDirectory(parent);
        }
        Files.deleteIfExists(temporaryBase());
        removeObsolete();
        if (loaded.increments().isEmpty()) {
            return addIncrement(true);
        }
        Manifest.Part last = loaded.increments().get(loaded.increments().size() - 1);
        FileChannel channel = io.disk().open(last.in(directory), StandardOpenOption.WRITE);
        return new Increment(last, channel, channel.size());
    }

    /** One that is not {@code listed} counts only from {@link #replaceBase} on. */
    synchronized Increment addIncrement(boolean listed) throws IOException {
        claim();
        Manifest manifest = manifest();
        long sequence = Math.max(lastSequence, manifest.lastIncrementSequence()) + 1;
        Manifest.Part part = new Manifest.Part(name + "." + sequence + ".incr.aof", sequence);
        FileChannel channel = io.disk().create(part.in(directory));
        try {
            io.disk().syncDirectory(directory);
            if (listed) {
                save(manifest.with(part));
            }
        } catch (IOException e) {
            channel.close();
            dropUnlessListed(part);
            throw e;
        }
        lastSequence = sequence;
        return new Increment(part, channel, 0);
    }

    synchronized void dropUnlessListed(Manifest.Part increment) throws IOException {
        if (!manifest().increments().contains(increment)) {
            Files.deleteIfExists(increment.in(directory));
        }
    }

    Path temporaryBase() {
        return file("temp-" + name + ".base");
    }

    /** Makes the new base and the increment that follows it the whole log. What they replace is listed as obsolete. */
    synchronized void replaceBase(AtomicFile file, boolean isRdb, Manifest.@Nullable Part increment)
            throws IOException {
        Manifest old = manifest();
        long sequence = old.base() == null ? 1 : old.base().sequence() + 1;
        Manifest.Part base = new Manifest.Part(name + "." + sequence + (isRdb ? ".base.rdb" : ".base.aof"), sequence);
        List<Manifest.Part> replaced =
                Stream.concat(old.obsolete().stream(), old.parts().stream()).toList();
        file.commit(base.in(directory));
        save(new Manifest(base, increment == null ? List.of() : List.of(increment), replaced));
    }

    /** The manifest lists them until they are gone, so that no crash leaves one behind for good. */
    synchronized void removeObsolete() {
        try {
            Manifest manifest = manifest();
            if (manifest.obsolete().isEmpty() || config.get(PersistenceDirectives.AOF_DISABLE_AUTO_GC)) {
                return;
            }
            for (Manifest.Part part : manifest.obsolete()) {
                Files.deleteIfExists(part.in(directory));
            }
            save(new Manifest(manifest.base(), manifest.increments(), List.of()));
        } catch (IOException e) {
            io.log().warning("Could not remove the parts of the old append-only file: " + Reasons.of(e));
        }
    }

    private void save(Manifest manifest) throws IOException {
        try (AtomicFile file = new AtomicFile(io.disk(), file("temp-" + name + ".manifest"))) {
            file.write(manifest.toBytes());
            file.commit(manifestFile());
        }
    }

    private Path manifestFile() {
        return file(name + ".manifest");
    }

    private Path file(String fileName) {
        return ConfigText.resolve(directory, fileName);
    }
}
