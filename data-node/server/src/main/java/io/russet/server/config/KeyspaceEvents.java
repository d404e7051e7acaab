package io.russet.server.config;

import io.russet.protocol.config.ConfigException;
import java.util.List;

/** The bits of {@code notify-keyspace-events}: on which channels to publish, and which classes of event. */
public final class KeyspaceEvents {
    public static final int GENERIC = 1;
    public static final int STRING = 1 << 1;
    public static final int LIST = 1 << 2;
    public static final int SET = 1 << 3;
    public static final int HASH = 1 << 4;
    public static final int ZSET = 1 << 5;
    public static final int EXPIRED = 1 << 6;
    public static final int EVICTED = 1 << 7;
    public static final int STREAM = 1 << 8;
    public static final int MODULE = 1 << 9;
    public static final int NEW_KEY = 1 << 10;
    public static final int KEYSPACE = 1 << 11;
    public static final int KEYEVENT = 1 << 12;
    public static final int KEY_MISS = 1 << 13;

    /** What {@code A} stands for. */
    public static final int ALL = GENERIC | STRING | LIST | SET | HASH | ZSET | EXPIRED | EVICTED | STREAM | MODULE;

    /** The letter of each bit from the lowest up, which is also the order in which Redis shows them. */
    private static final String LETTERS = "g$lshzxetdnKEm";

    private KeyspaceEvents() {}

    static final class Letters extends Syntax<Integer> {
        @Override
        Integer parse(List<String> words, Integer current) {
            String letters = words.get(0);
            int mask = 0;
            for (int i = 0; i < letters.length(); i++) {
                int bit = LETTERS.indexOf(letters.charAt(i));
                if (bit < 0 && letters.charAt(i) != 'A') {
                    throw new ConfigException("Invalid event class character. Use 'Ag$lshzxeKEtmdn'.");
                }
                mask |= bit < 0 ? ALL : 1 << bit;
            }
            return mask;
        }

        /** Like Redis 7.2, leaves out {@code n} beside {@code A}, although {@code A} does not imply it. */
        @Override
        String render(Integer mask) {
            boolean all = (mask & ALL) == ALL;
            int rest = all ? mask & ~(ALL | NEW_KEY) : mask;
            StringBuilder letters = new StringBuilder(all ? "A" : "");
            for (; rest != 0; rest &= rest - 1) {
                letters.append(LETTERS.charAt(Integer.numberOfTrailingZeros(rest)));
            }
            return letters.toString();
        }

        @Override
        String expected() {
            return "one word of the letters A" + LETTERS + ", such as KEA, or \"\"";
        }
    }
}
