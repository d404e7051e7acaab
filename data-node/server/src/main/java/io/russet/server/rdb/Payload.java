package io.russet.server.rdb;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.snapshot.Draft;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.stream.StreamPart;
import io.russet.storage.value.ValueSlot;
import io.russet.storage.value.ValueType;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One value as {@code DUMP} gives it and {@code RESTORE} takes it.
 *
 * <pre>
 * | type: 1 | value | version: 2 | checksum: 8 |
 * </pre>
 */
public final class Payload {
    private static final int FOOTER_BYTES = Short.BYTES + Long.BYTES;

    private final RdbFinisher finisher = new RdbFinisher(true);

    /** An instance keeps the compressor's tables between values. */
    public Bytes dump(Cell cell, boolean compresses) {
        Draft draft = new Draft();
        draft.put(ValueEncoder.typeOf(cell.layout()));
        new ValueEncoder(draft, compresses).value(cell);
        return seal(draft, cell.layout().expiresFields() ? Codes.NEWEST_VERSION : Codes.USUAL_VERSION);
    }

    /** For {@code FUNCTION DUMP}: in the place of type and value, the records that a file has for the libraries. */
    public static Bytes dumpLibraries(List<Bytes> sources) {
        Draft draft = new Draft();
        for (Bytes source : sources) {
            draft.put(Codes.FUNCTION);
            new ValueEncoder(draft, true).string(source);
        }
        return new Payload().seal(draft, Codes.USUAL_VERSION);
    }

    /** The sources in an intact payload of that kind. */
    public static List<Bytes> libraries(Bytes payload) throws IOException {
        RdbInput input = new RdbInput(payload.slice(0, payload.length() - FOOTER_BYTES));
        List<Bytes> sources = new ArrayList<>();
        while (input.offset() < payload.length() - FOOTER_BYTES) {
            if (input.unsignedByte() != Codes.FUNCTION) {
                throw input.damaged("this is no library");
            }
            sources.add(input.string(new Bytes()).copy());
        }
        return sources;
    }

    /** Of the value alone, compressed. */
    public int valueBytes(Cell cell) {
        return dump(cell, true).length() - 1 - FOOTER_BYTES;
    }

    /** Whether it is of a version that can be read, and has the checksum that it should. */
    public static boolean isIntact(Bytes payload) {
        if (payload.length() < FOOTER_BYTES) {
            return false;
        }
        Cursor footer = footer(payload);
        return RdbReader.canRead((int) footer.unsigned(Short.BYTES))
                && footer.signed(Long.BYTES)
                        == Crc64.update(0, payload.array(), payload.offset(), payload.length() - Long.BYTES);
    }

    /**
     * Builds the value of an intact payload in an empty cell.
     *
     * @return null, or if it is of a kind that is not supported, its description
     * @throws IOException if it is damaged
     */
    public static @Nullable String restore(Bytes payload, Cell target) throws IOException {
        RdbInput input = new RdbInput(payload.slice(0, payload.length() - FOOTER_BYTES));
        ValueDecoder decoder = new ValueDecoder(input, (int) footer(payload).unsigned(Short.BYTES));
        int code = input.unsignedByte();
        if (!decoder.knows(code)) {
            throw input.damaged("no value begins with the byte " + code);
        }
        if (ValueDecoder.typeOf(code) == ValueType.NONE) {
            return decoder.refusal();
        }
        ValueBuilder builder = new ValueBuilder();
        builder.begin(target, ValueDecoder.typeOf(code), ValueSlot.NO_DEADLINE);
        decoder.read(code, builder);
        if (code == Codes.STREAM_2 && input.offset() < payload.length() - FOOTER_BYTES) {
            restoreActivity(input, builder);
        }
        if (!target.exists()) {
            throw input.damaged("the collection is empty");
        }
        return null;
    }

    private Bytes seal(Draft draft, int version) {
        Draft payload = new Draft();
        finisher.forgetMisses();
        draft.finishInto(payload, finisher);
        payload.putLittleEndian(version, Short.BYTES);
        payload.putLittleEndian(Crc64.update(0, payload.array(), 0, payload.size()), Long.BYTES);
        return new Bytes().point(payload.array(), 0, payload.size());
    }

    private static void restoreActivity(RdbInput input, ValueBuilder builder) throws IOException {
        try {
            if (input.unsignedByte() == Codes.FIELD && input.string(new Bytes()).is(StreamEncoder.ACTIVITY_FIELD)) {
                builder.stream(new StreamPart.Activity(input.string(new Bytes())));
            }
        } catch (BadValueException e) {
            throw input.damaged(e.reason());
        }
    }

    private static Cursor footer(Bytes payload) {
        return new Cursor(payload.slice(payload.length() - FOOTER_BYTES, payload.length()), "a payload");
    }
}
