package io.russet.server.aof;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.resp.UnitReader;
import io.russet.server.disk.DamagedFileException;
import io.russet.server.disk.Disk;
import io.russet.server.rdb.RdbInput;
import io.russet.server.rdb.RdbReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Objects;

/** Reads one file of an append-only file: an RDB, commands, or an RDB followed by commands. */
public final class AofPartReader {
    private static final int SIGNATURE_BYTES = 6;

    /** Takes the file's content. */
    public interface Content {
        /** Reads the RDB up to its end. */
        void rdb(RdbInput input) throws IOException;

        /** Takes the reader's batch. It is the same reader for all of a file's batches. */
        void commands(UnitReader reader) throws IOException;
    }

    private AofPartReader() {}

    /**
     * Returns where the last whole unit ends. Less than the file's size means that it was cut off.
     *
     * @throws DamagedFileException if anything else is wrong with it
     */
    public static long read(FileChannel channel, Content content) throws IOException {
        ByteBuffer start = ByteBuffer.allocate((int) Math.min(SIGNATURE_BYTES, channel.size()));
        Disk.readFully(channel, start, 0);
        InputStream in = Channels.newInputStream(channel);
        long offset = 0;
        if (RdbReader.isSignature(Bytes.wrap(start.array()))) {
            RdbInput input = new RdbInput(in, channel.size());
            content.rdb(input);
            in = input.rest();
            offset = input.offset();
        }
        UnitReader reader = new UnitReader(in, offset);
        try {
            while (reader.next()) {
                content.commands(reader);
            }
        } catch (UnitReader.MalformedException e) {
            throw new DamagedFileException(e.offset(), String.valueOf(e.getMessage()));
        }
        return reader.offset();
    }

    /** Cuts the file there. What is cut goes to a file beside it, as a damaged length can look like a cut-off end. */
    public static Path trim(Disk disk, Path file, long size) throws IOException {
        Path kept = file.resolveSibling(file.getFileName() + "." + size + ".cut");
        for (int repeat = 2; Files.exists(kept) && Files.size(kept) > 0; repeat++) {
            kept = file.resolveSibling(file.getFileName() + "." + size + "-" + repeat + ".cut");
        }
        try (FileChannel channel = disk.open(file, StandardOpenOption.READ, StandardOpenOption.WRITE);
                FileChannel copy = disk.create(kept)) {
            for (long at = size; at < channel.size(); ) {
                at += channel.transferTo(at, channel.size() - at, copy);
            }
            copy.force(false);
            disk.syncDirectory(Objects.requireNonNull(file.getParent()));
            channel.truncate(size);
            channel.force(false);
        }
        return kept;
    }
}
