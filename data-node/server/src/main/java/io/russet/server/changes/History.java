package io.russet.server.changes;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.Integers;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Names the replicas' feed. Two nodes with the same id and offset hold the same data, which is what lets a replica go on
 * where it left off. A promoted replica starts a new id, and remembers up to where it shares the old one.
 */
public final class History {
    private static final String NO_ID = "0".repeat(40);
    private static final int ID_BYTES = 20;
    private static final String EPOCH = "russet-epoch";

    private final RandomGenerator random;
    private final ChangeFeed feed;
    private String id;
    private String previousId = NO_ID;
    private long previousEnd = -1;
    private long epoch;

    /** A place in a history, as an RDB file records it. */
    public record Position(String id, long offset, int database) {
        private static final String ID = "repl-id";
        private static final String OFFSET = "repl-offset";
        private static final String DATABASE = "repl-stream-db";

        public static @Nullable Position from(Map<String, String> fields, int databaseCount) {
            String id = fields.getOrDefault(ID, "");
            long offset = Integers.parse(Bytes.latin1(fields.getOrDefault(OFFSET, "")));
            int database = databaseFrom(fields, databaseCount);
            return isId(id) && offset >= 0 ? new Position(id, offset, database) : null;
        }

        public static int databaseFrom(Map<String, String> fields, int databaseCount) {
            long database = Integers.parse(Bytes.latin1(fields.getOrDefault(DATABASE, "")));
            return database >= 0 && database < databaseCount ? (int) database : 0;
        }
    }

    public History(RandomGenerator random, ChangeFeed feed) {
        this.random = random;
        this.feed = feed;
        id = newId(random);
    }

    /** Forty random hexadecimal digits. */
    public static String newId(RandomGenerator random) {
        byte[] bytes = new byte[ID_BYTES];
        random.nextBytes(bytes);
        return HexFormat.of().formatHex(bytes);
    }

    public static boolean isId(String text) {
        return text.matches("[0-9a-zA-Z]{40}");
    }

    public String id() {
        return id;
    }

    public String previousId() {
        return previousId;
    }

    /** As Redis counts it: the number of the first byte that is not shared. -1 if there is no previous id. */
    public long previousEnd() {
        return previousEnd;
    }

    public long offset() {
        return feed.offset();
    }

    /** The Sentinels' epoch to which the data belongs, or 0. */
    public long epoch() {
        return epoch;
    }

    public void setEpoch(long epoch) {
        this.epoch = epoch;
    }

    /** The epoch that a snapshot with these header fields belongs to. */
    public static long epochFrom(Map<String, String> fields) {
        return Math.max(0, Integers.parse(Bytes.latin1(fields.getOrDefault(EPOCH, ""))));
    }

    /** Whether a node at this offset of that history holds what this one held at the same offset. */
    public boolean includes(String otherId, long offset) {
        return otherId.equalsIgnoreCase(id)
                ? offset <= offset()
                : otherId.equalsIgnoreCase(previousId) && offset < previousEnd;
    }

    /** Starts a history that shares nothing with any other. */
    public void restart() {
        id = newId(random);
        previousId = NO_ID;
        previousEnd = -1;
    }

    /** Goes on from here under a new id, as this node is about to make changes of its own. */
    public void branch() {
        branch(newId(random));
    }

    /** Goes on from here under the id that the primary now has. */
    public void branch(String nextId) {
        previousId = id;
        previousEnd = offset() + 1;
        id = nextId;
    }

    /** The data has been replaced by that of this place. */
    public void adopt(Position position) {
        restart();
        id = position.id;
        feed.moveTo(position.offset, position.database);
    }

    /** The header fields for a snapshot of this moment. Without a backlog the offset does not move, and means nothing. */
    public Map<String, String> fields() {
        Map<String, String> fields = new LinkedHashMap<>();
        if (feed.isOpen()) {
            fields.put(Position.DATABASE, Integer.toString(feed.database()));
            fields.put(Position.ID, id);
            fields.put(Position.OFFSET, Long.toString(offset()));
        }
        if (epoch != 0) {
            fields.put(EPOCH, Long.toString(epoch));
        }
        return fields;
    }
}
