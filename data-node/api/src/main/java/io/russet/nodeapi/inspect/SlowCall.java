package io.russet.nodeapi.inspect;

import io.russet.nodeapi.link.Session;
import io.russet.nodeapi.link.Shown;
import io.russet.protocol.client.Resp;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * An entry of the slow log.
 *
 * @param arguments null for a caller who may see no values
 */
public record SlowCall(
        String node,
        long id,
        Instant time,
        long micros,
        String command,
        @Nullable List<String> arguments,
        String client,
        String clientName) {

    public static List<SlowCall> read(String node, Session session, int limit, boolean withValues) {
        return session.call("SLOWLOG", "GET", limit).items().stream()
                .map(Resp::items)
                .map(entry -> {
                    List<String> words =
                            entry.get(3).items().stream().map(Shown::of).toList();
                    return new SlowCall(
                            node,
                            entry.get(0).number(),
                            Instant.ofEpochSecond(entry.get(1).number()),
                            entry.get(2).number(),
                            words.get(0).toUpperCase(Locale.ROOT),
                            withValues ? words.subList(1, words.size()) : null,
                            Shown.of(entry.get(4)),
                            Shown.of(entry.get(5)));
                })
                .toList();
    }

    public static Comparator<SlowCall> order() {
        return Comparator.comparing(SlowCall::time).reversed();
    }
}
