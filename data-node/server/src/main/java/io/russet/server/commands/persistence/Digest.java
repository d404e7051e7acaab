package io.russet.server.commands.persistence;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.Doubles;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.keyspace.Database;
import io.russet.storage.keyspace.Keyspace;
import io.russet.storage.stream.StreamCursor;
import io.russet.storage.stream.StreamId;
import io.russet.storage.value.ValueSlot;
import io.russet.storage.value.ValueType;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;

/**
 * The fingerprint of {@code DEBUG DIGEST}, as Redis 7.2 computes it, so that the two can be compared. It depends on no order
 * or encoding, and on whether a key has a deadline but not on which.
 */
public final class Digest {
    private static final int BYTES = 20;

    /** The types in the order of Redis's numbers for them. None stands for a module's. */
    private static final List<ValueType> TYPES = List.of(
            ValueType.STRING,
            ValueType.LIST,
            ValueType.SET,
            ValueType.SORTED_SET,
            ValueType.HASH,
            ValueType.NONE,
            ValueType.STREAM);

    private final MessageDigest sha1;

    public Digest() {
        try {
            sha1 = MessageDigest.getInstance("SHA-1");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java runtime has SHA-1", e);
        }
    }

    /** Expired keys that have not been deleted yet count too. */
    public String ofAll(Keyspace keyspace) {
        byte[] total = new byte[BYTES];
        for (int i = 0; i < keyspace.databaseCount(); i++) {
            Database database = keyspace.database(i);
            if (database.size() > 0) {
                chain(total, number(i));
                database.forEachKey(cell -> {
                    byte[] own = new byte[BYTES];
                    chain(own, cell.key());
                    addValue(own, cell);
                    add(total, Bytes.wrap(own));
                });
            }
        }
        return HexFormat.of().formatHex(total);
    }

    public String ofValue(Cell cell) {
        byte[] digest = new byte[BYTES];
        if (cell.exists()) {
            addValue(digest, cell);
        }
        return HexFormat.of().formatHex(digest);
    }

    private void addValue(byte[] digest, Cell cell) {
        chain(digest, number(TYPES.indexOf(cell.type())));
        switch (cell.type()) {
            case STRING -> chain(digest, cell.string().bytes());
            case LIST -> cell.list().walk(0, cell.list().size(), false, element -> chain(digest, element));
            case SET -> cell.set().forEach(member -> add(digest, member));
            case HASH ->
                cell.hash()
                        .forEach(field -> addPair(
                                digest,
                                field,
                                cell.hash().visitedValue(),
                                cell.hash().visitedDeadlineMs() != ValueSlot.NO_DEADLINE));
            case STREAM -> addEntries(digest, cell.stream().cursor(StreamId.MIN, StreamId.MAX, false));
            default ->
                cell.sortedSet()
                        .forEach(member -> addPair(
                                digest, member, Doubles.format(cell.sortedSet().visitedScore()), false));
        }
        if (cell.deadlineMs() != ValueSlot.NO_DEADLINE) {
            add(digest, Bytes.latin1("!!expire!!"));
        }
    }

    private void addEntries(byte[] digest, StreamCursor cursor) {
        while (cursor.next()) {
            chain(digest, Bytes.latin1(cursor.id().toString().replace('-', '.')));
            cursor.forEachWord(word -> chain(digest, word));
        }
    }

    private boolean addPair(byte[] digest, Bytes first, Bytes second, boolean expires) {
        byte[] pair = new byte[BYTES];
        chain(pair, first);
        chain(pair, second);
        if (expires) {
            add(pair, Bytes.latin1("!!hexpire!!"));
        }
        return add(digest, Bytes.wrap(pair));
    }

    /** Takes the bytes in so that their order among others does not matter. Returns true, to serve as a visitor. */
    private boolean add(byte[] digest, Bytes bytes) {
        sha1.update(bytes.array(), bytes.offset(), bytes.length());
        byte[] hash = sha1.digest();
        for (int i = 0; i < BYTES; i++) {
            digest[i] ^= hash[i];
        }
        return true;
    }

    /** Takes them in so that it does. */
    private boolean chain(byte[] digest, Bytes bytes) {
        add(digest, bytes);
        System.arraycopy(sha1.digest(digest), 0, digest, 0, BYTES);
        return true;
    }

    private static Bytes number(int value) {
        return Bytes.wrap(ByteBuffer.allocate(Integer.BYTES).putInt(value).array());
    }
}
