package io.russet.server.changes;

import io.russet.protocol.bytes.Bytes;
import java.util.ArrayList;
import java.util.List;

/** Spells a command for the change stream. */
public final class Effect {
    private Effect() {}

    /** Bytes stand for themselves, a list for its elements, and anything else for its text. */
    public static List<Bytes> of(Object... words) {
        List<Bytes> effect = new ArrayList<>();
        for (Object word : words) {
            add(effect, word);
        }
        return effect;
    }

    /** Makes one id, or a list of them, pending for a consumer. */
    public static List<Bytes> claim(
            Bytes key, Bytes group, Bytes consumer, Object ids, long deliveredMs, long deliveries) {
        return of(
                "XCLAIM",
                key,
                group,
                consumer,
                0,
                ids,
                "TIME",
                deliveredMs,
                "RETRYCOUNT",
                deliveries,
                "FORCE",
                "JUSTID");
    }

    public static List<Bytes> expireFields(Bytes key, long deadlineMs, List<Bytes> fields) {
        return of("HPEXPIREAT", key, deadlineMs, "FIELDS", fields.size(), fields);
    }

    private static void add(List<Bytes> effect, Object word) {
        if (word instanceof List<?> list) {
            list.forEach(element -> add(effect, element));
        } else {
            effect.add(word instanceof Bytes bytes ? bytes : Bytes.latin1(word.toString()));
        }
    }
}
