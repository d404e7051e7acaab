package io.russet.server.rdb;

import io.russet.server.snapshot.Draft;
import io.russet.server.snapshot.SnapshotFormat;

/** Compresses the strings that gain by it, and ends the file with its checksum. */
final class RdbFinisher implements SnapshotFormat.Finisher {
    private static final int MIN_GAIN_BYTES = 4;

    /** After so many strings in a row that did not shrink, the data is taken to be incompressible... */
    private static final int PATIENCE = 64;

    /** ...and only one in so many is tried, until one does. */
    private static final int PROBE_INTERVAL = 8;

    private final boolean checksummed;
    private final Lzf lzf = new Lzf();
    private final Draft compressed = new Draft();
    private long checksum;
    private long misses;

    RdbFinisher(boolean checksummed) {
        this.checksummed = checksummed;
    }

    /** Makes the next result independent of what came before. */
    void forgetMisses() {
        misses = 0;
    }

    @Override
    public void text(byte[] bytes, int offset, int length, Draft target) {
        boolean worthTrying = misses < PATIENCE || misses % PROBE_INTERVAL == 0;
        if (worthTrying
                && lzf.compress(bytes, offset, length, compressed)
                && compressed.size() + MIN_GAIN_BYTES <= length) {
            misses = 0;
            target.put(Codes.COMPRESSED);
            ValueEncoder.length(target, compressed.size());
            ValueEncoder.length(target, length);
            target.put(compressed.array(), 0, compressed.size());
        } else {
            misses++;
            ValueEncoder.length(target, length);
            target.put(bytes, offset, length);
        }
    }

    @Override
    public void passing(byte[] bytes, int length) {
        if (checksummed) {
            checksum = Crc64.update(checksum, bytes, 0, length);
        }
    }

    /** A checksum of 0 stands for none. */
    @Override
    public void end(Draft target) {
        target.put(Codes.END);
        passing(target.array(), target.size());
        target.putLittleEndian(checksum, Long.BYTES);
    }
}
