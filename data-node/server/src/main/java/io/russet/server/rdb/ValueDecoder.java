package io.russet.server.rdb;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.Doubles;
import io.russet.storage.value.ValueSlot;
import io.russet.storage.value.ValueType;
import java.io.IOException;

/** Reads one value, in any of the encodings that Redis has ever written. */
final class ValueDecoder {
    static final String UNSUPPORTED = ", which this version of Russet does not support";

    private static final String MODULE_ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
    private static final int MODULE_NAME_CHARS = 9;
    private static final int SCORE_NAN = 253;
    private static final int SCORE_INFINITY = 254;
    private static final int SCORE_MINUS_INFINITY = 255;

    private final RdbInput input;
    private final int version;
    private final Bytes blob = new Bytes();
    private final Bytes first = new Bytes();
    private final Bytes second = new Bytes();
    private final ListpackCheck check = new ListpackCheck();

    ValueDecoder(RdbInput input, int version) {
        this.input = input;
        this.version = version;
    }

    /** {@code NONE} for a value that cannot be loaded. */
    static ValueType typeOf(int code) {
        return switch (code) {
            case Codes.STRING -> ValueType.STRING;
            case Codes.LIST, Codes.LIST_ZIPLIST, Codes.LIST_OF_ZIPLISTS, Codes.LIST_OF_LISTPACKS -> ValueType.LIST;
            case Codes.SET, Codes.SET_INTSET, Codes.SET_LISTPACK -> ValueType.SET;
            case Codes.HASH, Codes.HASH_ZIPMAP, Codes.HASH_ZIPLIST, Codes.HASH_LISTPACK -> ValueType.HASH;
            case Codes.SORTED_SET, Codes.SORTED_SET_TEXT, Codes.SORTED_SET_ZIPLIST, Codes.SORTED_SET_LISTPACK ->
                ValueType.SORTED_SET;
            case Codes.STREAM, Codes.STREAM_2, Codes.STREAM_3 -> ValueType.STREAM;
            default -> code >= Codes.EXPIRING_HASH_DRAFT ? ValueType.HASH : ValueType.NONE;
        };
    }

    /** Whether the version has a type with this code. */
    boolean knows(int code) {
        if (code < Codes.EXPIRING_HASH_DRAFT) {
            return code != Codes.MODULE + 1;
        }
        return version == Codes.VALKEY_VERSION
                ? code == Codes.EXPIRING_HASH_DRAFT
                : version == Codes.NEWEST_VERSION && code <= Codes.EXPIRING_HASH_LISTPACK;
    }

    /** Names a value that cannot be loaded, which only a module's is. */
    String refusal() throws IOException {
        return "a value of the module type " + moduleName() + UNSUPPORTED;
    }

    /** A module type's id begins with its name, at 6 bits a character. */
    String moduleName() throws IOException {
        long id = input.wideLength();
        StringBuilder name = new StringBuilder();
        for (int i = 1; i <= MODULE_NAME_CHARS; i++) {
            name.append(MODULE_ALPHABET.charAt((int) (id >>> (Long.SIZE - 6 * i)) & 63));
        }
        return "'" + name + "'";
    }

    void read(int code, ValueHandler handler) throws IOException {
        try {
            switch (code) {
                case Codes.STRING -> input.text(blob, handler);
                case Codes.LIST, Codes.SET, Codes.HASH, Codes.SORTED_SET, Codes.SORTED_SET_TEXT -> plain(code, handler);
                case Codes.SET_INTSET -> intset(input.string(blob), handler);
                case Codes.HASH_ZIPMAP -> elements(new ZipmapElements(input.string(blob)), ValueType.HASH, handler);
                case Codes.LIST_ZIPLIST, Codes.HASH_ZIPLIST, Codes.SORTED_SET_ZIPLIST ->
                    elements(new ZiplistElements(input.string(blob)), typeOf(code), handler);
                case Codes.LIST_OF_ZIPLISTS, Codes.LIST_OF_LISTPACKS -> nodes(code, handler);
                case Codes.STREAM, Codes.STREAM_2, Codes.STREAM_3 -> new StreamDecoder(input, code, handler).read();
                case Codes.SET_LISTPACK, Codes.HASH_LISTPACK, Codes.SORTED_SET_LISTPACK ->
                    listpack(input.string(blob), typeOf(code), handler);
                default -> new ExpiringHashDecoder(input, handler).read(code, version);
            }
        } catch (BadValueException e) {
            throw input.damaged(e.reason());
        }
    }

    private void plain(int code, ValueHandler handler) throws IOException {
        long count = input.length();
        handler.expect(count);
        for (long i = 0; i < count; i++) {
            input.string(first);
            switch (code) {
                case Codes.HASH -> handler.field(first, input.string(second), ValueSlot.NO_DEADLINE);
                case Codes.SORTED_SET ->
                    handler.scored(first, score(Double.longBitsToDouble(input.littleEndian(Double.BYTES))));
                case Codes.SORTED_SET_TEXT -> handler.scored(first, score(textScore()));
                default -> handler.element(first);
            }
        }
    }

    private double textScore() throws IOException {
        int length = input.unsignedByte();
        return switch (length) {
            case SCORE_NAN -> Double.NaN;
            case SCORE_INFINITY -> Double.POSITIVE_INFINITY;
            case SCORE_MINUS_INFINITY -> Double.NEGATIVE_INFINITY;
            default -> Doubles.parseLenient(input.bytes(length, second));
        };
    }

    private void nodes(int code, ValueHandler handler) throws IOException {
        for (long left = input.length(); left > 0; left--) {
            if (code == Codes.LIST_OF_ZIPLISTS) {
                elements(new ZiplistElements(input.string(blob)), ValueType.LIST, handler);
                continue;
            }
            long kind = input.length();
            if (kind == Codes.NODE_PLAIN) {
                handler.element(input.string(blob));
            } else if (kind == Codes.NODE_PACKED) {
                listpack(input.string(blob), ValueType.LIST, handler);
            } else {
                throw new BadValueException("a list has a node of the unknown kind " + kind);
            }
        }
    }

    private void listpack(Bytes listpack, ValueType type, ValueHandler handler) throws IOException {
        Bytes content = check.run(listpack, type);
        if (type != ValueType.SORTED_SET && check.suitsStorage()) {
            handler.packed(content, check.count(), check.longestBytes());
        } else {
            handler.expect(type == ValueType.SET ? check.count() : check.count() / 2);
            elements(new ListpackElements(content), type, handler);
        }
    }

    private void elements(Elements elements, ValueType type, ValueHandler handler) throws IOException {
        while (elements.next(first)) {
            if (type == ValueType.LIST || type == ValueType.SET) {
                handler.element(first);
            } else if (!elements.next(second)) {
                throw new BadValueException("a " + type.label() + " has a member without a value");
            } else if (type == ValueType.HASH) {
                handler.field(first, second, ValueSlot.NO_DEADLINE);
            } else {
                handler.scored(first, score(Doubles.parseLenient(second)));
            }
        }
    }

    private static void intset(Bytes intset, ValueHandler handler) throws IOException {
        Cursor cursor = new Cursor(intset, "an intset");
        long width = cursor.signed(Integer.BYTES);
        long count = cursor.unsigned(Integer.BYTES);
        cursor.require((width == 2 || width == 4 || width == 8) && count > 0 && count * width == cursor.remaining());
        Bytes members = intset.slice(cursor.position(), intset.length());
        long previous = cursor.signed((int) width);
        while (cursor.remaining() > 0) {
            long member = cursor.signed((int) width);
            cursor.require(member > previous);
            previous = member;
        }
        handler.integers(members, (int) width);
    }

    private static double score(double score) {
        if (Double.isNaN(score)) {
            throw new BadValueException("a score is not a number");
        }
        return score;
    }
}
