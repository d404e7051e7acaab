package io.russet.server.rdb;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.Words;
import io.russet.server.disk.DamagedFileException;
import io.russet.storage.stream.StreamPart;
import io.russet.storage.value.ValueSlot;
import io.russet.storage.value.ValueType;
import java.io.IOException;

/** Reads a file of any version from 1 to 12, or Valkey's 80. What it cannot load, it refuses by name. */
public final class RdbReader {
    private static final int SIGNATURE_BYTES = 9;
    private static final int SLOT_SIZE_NUMBERS = 3;

    private final RdbInput input;
    private final RdbHandler handler;
    private final boolean verifiesChecksum;
    private final KeyHeader header = new KeyHeader();
    private final Bytes scratch = new Bytes();

    /** A stream is ended only at the next record, which may still belong to it. */
    private boolean inStream;

    private RdbReader(RdbInput input, RdbHandler handler, boolean verifiesChecksum) {
        this.input = input;
        this.handler = handler;
        this.verifiesChecksum = verifiesChecksum;
    }

    /**
     * Reads up to the end of the checksum, and returns the version.
     *
     * @throws DamagedFileException perhaps after the handler has had most of the file
     */
    public static int read(RdbInput input, RdbHandler handler, boolean verifiesChecksum) throws IOException {
        return new RdbReader(input, handler, verifiesChecksum).readFile();
    }

    /** Whether a file that starts with these bytes is meant to be one. */
    public static boolean isSignature(Bytes start) {
        return start.toString().startsWith("REDIS") || start.toString().startsWith("VALKEY");
    }

    static boolean canRead(int version) {
        return (version >= 1 && version <= Codes.NEWEST_VERSION) || version == Codes.VALKEY_VERSION;
    }

    private int readFile() throws IOException {
        int version = readVersion();
        ValueDecoder decoder = new ValueDecoder(input, version);
        for (int code = input.unsignedByte(); code != Codes.END; code = input.unsignedByte()) {
            readRecord(code, decoder, version);
        }
        endStream();
        long computed = input.checksum();
        if (version >= Codes.FIRST_VERSION_WITH_CHECKSUM) {
            long offset = input.offset();
            long stored = input.littleEndian(Long.BYTES);
            if (verifiesChecksum && stored != 0 && stored != computed) {
                throw new DamagedFileException(offset, "the checksum does not match what comes before it");
            }
            input.checksum();
        }
        return version;
    }

    private int readVersion() throws IOException {
        StringBuilder signature = new StringBuilder();
        while (signature.length() < SIGNATURE_BYTES) {
            signature.append((char) input.unsignedByte());
        }
        String text = signature.toString();
        boolean valkey = text.matches("VALKEY[0-9]{3}");
        if (!valkey && !text.matches("REDIS[0-9]{4}")) {
            throw new DamagedFileException(0, "not an RDB file: it begins with " + Words.quote(Bytes.latin1(text)));
        }
        int version = Integer.parseInt(text.substring(valkey ? "VALKEY".length() : "REDIS".length()));
        if (!canRead(version) || valkey != (version == Codes.VALKEY_VERSION)) {
            throw new DamagedFileException(
                    0,
                    (valkey ? "Valkey's" : "Redis's") + " RDB version " + version
                            + " is not supported, only Redis's 1 to " + Codes.NEWEST_VERSION + " and Valkey's "
                            + Codes.VALKEY_VERSION);
        }
        return version;
    }

    private void readRecord(int code, ValueDecoder decoder, int version) throws IOException {
        if (code != Codes.FIELD) {
            endStream();
        }
        switch (code) {
            case Codes.DEADLINE_MS -> header.deadlineMs = Math.max(0, input.littleEndian(Long.BYTES));
            case Codes.DEADLINE_SECONDS -> header.deadlineMs = Math.max(0, input.littleEndian(Integer.BYTES) * 1000);
            case Codes.IDLE_SECONDS -> header.idleSeconds = input.length();
            case Codes.FREQUENCY -> header.frequency = input.unsignedByte();
            case Codes.DATABASE -> header.database = (int) Math.min(Integer.MAX_VALUE, input.length());
            case Codes.DATABASE_SIZES -> skipLengths(2);
            case Codes.SLOT_SIZES -> skipLengths(SLOT_SIZE_NUMBERS);
            case Codes.FIELD -> readField(input.string(scratch).toString());
            case Codes.FUNCTION -> handler.library(input.string(scratch));
            case Codes.FUNCTION_OLD ->
                throw unsupported("a function library in the form of a release candidate of Redis 7.0");
            case Codes.MODULE_DATA -> throw unsupported("data of the module type " + decoder.moduleName());
            default -> {
                if (code == Codes.VALKEY_SLOT_IMPORT && version == Codes.VALKEY_VERSION) {
                    throw unsupported("an unfinished slot import");
                }
                readKey(code, decoder);
            }
        }
    }

    private void readKey(int code, ValueDecoder decoder) throws IOException {
        header.offset = input.offset() - 1;
        if (!decoder.knows(code)) {
            throw new DamagedFileException(header.offset, "no record begins with the byte " + code);
        }
        input.string(header.key);
        header.type = ValueDecoder.typeOf(code);
        if (header.type == ValueType.NONE) {
            throw new DamagedFileException(
                    header.offset, "the key " + KeyHeader.quote(header.key) + " holds " + decoder.refusal());
        }
        handler.beginKey(header);
        decoder.read(code, handler);
        inStream = header.type == ValueType.STREAM;
        if (!inStream) {
            endKey();
        }
    }

    private void endKey() throws IOException {
        handler.endKey();
        header.deadlineMs = ValueSlot.NO_DEADLINE;
        header.idleSeconds = KeyHeader.UNKNOWN;
        header.frequency = KeyHeader.UNKNOWN;
    }

    private void readField(String name) throws IOException {
        if (inStream && name.equals(StreamEncoder.ACTIVITY_FIELD)) {
            handler.stream(new StreamPart.Activity(input.string(new Bytes())));
        } else {
            endStream();
            handler.headerField(name, input.string(scratch));
        }
    }

    private void endStream() throws IOException {
        if (inStream) {
            inStream = false;
            endKey();
        }
    }

    private void skipLengths(int count) throws IOException {
        for (int i = 0; i < count; i++) {
            input.length();
        }
    }

    private DamagedFileException unsupported(String what) {
        return input.damaged("it holds " + what + ValueDecoder.UNSUPPORTED);
    }
}
