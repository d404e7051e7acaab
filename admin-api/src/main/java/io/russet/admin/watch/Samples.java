package io.russet.admin.watch;

import io.russet.admin.survey.NodeView;
import io.russet.admin.survey.Picture;
import io.russet.protocol.client.Info;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The latest figures of each node, and of the primaries together. Commands that only watch, manage or keep in step do not count as requests. */
public final class Samples {
    public static final String ALL = "";

    private static final int MAX_KEPT = 450;
    private static final Pattern UPKEEP = Pattern.compile(
            "cmdstat_(info|ping|auth|hello|replconf|p?sync|supervise|bgsave|bgrewriteaof|(acl|client|cluster|config|slowlog|topkeys)\\|.*)");

    private final Map<String, ArrayDeque<Sample>> series = new HashMap<>();

    private record Counts(long calls, long micros, long hits, long misses) {
        static final Counts NONE = new Counts(0, 0, 0, 0);

        static Counts of(Info info) {
            Counts counts = new Counts(0, 0, info.number("keyspace_hits"), info.number("keyspace_misses"));
            for (Map.Entry<String, String> row :
                    info.sections().getOrDefault("commandstats", Map.of()).entrySet()) {
                if (!UPKEEP.matcher(row.getKey()).matches()) {
                    Map<String, String> parts = Info.parts(row.getValue());
                    counts = counts.plus(
                            1, new Counts(Info.numberIn(parts, "calls"), Info.numberIn(parts, "usec"), 0, 0));
                }
            }
            return counts;
        }

        Counts plus(int sign, Counts other) {
            return new Counts(
                    calls + sign * other.calls,
                    micros + sign * other.micros,
                    hits + sign * other.hits,
                    misses + sign * other.misses);
        }

        /** Not so across a restart or a reset. */
        boolean isRise() {
            return calls >= 0 && micros >= 0 && hits >= 0 && misses >= 0;
        }

        Sample toSample(Instant time, double seconds, List<NodeView> nodes, boolean partial) {
            return new Sample(
                    time,
                    calls / seconds,
                    calls == 0 ? null : (double) micros / calls,
                    hits + misses == 0 ? null : (double) hits / (hits + misses),
                    nodes.stream().mapToLong(NodeView::usedBytes).sum(),
                    nodes.stream().mapToLong(NodeView::clients).sum(),
                    partial);
        }
    }

    public synchronized void add(Picture before, Picture after) {
        double seconds =
                Math.max(1, Duration.between(before.time(), after.time()).toMillis()) / 1e3;
        List<NodeView> owners = after.owners().filter(NodeView::up).toList();
        Counts total = Counts.NONE;
        for (NodeView node : after.nodes()) {
            NodeView old = before.find(node.id()).orElse(null);
            if (old != null && old.up() && node.up()) {
                Counts rise = Counts.of(after.readingOf(node).info())
                        .plus(-1, Counts.of(before.readingOf(old).info()));
                if (rise.isRise()) {
                    append(node.id(), rise.toSample(after.time(), seconds, List.of(node), false));
                    total = owners.contains(node) ? total.plus(1, rise) : total;
                }
            }
        }
        if (!owners.isEmpty()) {
            append(
                    ALL,
                    total.toSample(
                            after.time(),
                            seconds,
                            owners,
                            owners.size() < after.owners().count()));
        }
        series.keySet().removeIf(id -> !id.equals(ALL) && after.find(id).isEmpty());
    }

    /** Oldest first. */
    public synchronized List<Sample> of(String node) {
        return List.copyOf(series.getOrDefault(node, new ArrayDeque<>()));
    }

    /** Over its last few samples. */
    public double requestsPerSecond(String node) {
        List<Sample> all = of(node);
        return all.stream()
                .skip(Math.max(0, all.size() - 5))
                .mapToDouble(Sample::requestsPerSecond)
                .average()
                .orElse(0);
    }

    private void append(String node, Sample sample) {
        ArrayDeque<Sample> kept = series.computeIfAbsent(node, unused -> new ArrayDeque<>());
        if (kept.size() == MAX_KEPT) {
            kept.remove();
        }
        kept.add(sample);
    }
}
