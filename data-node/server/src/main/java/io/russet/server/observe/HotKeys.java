package io.russet.server.observe;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.command.Command;
import io.russet.server.command.Flag;
import io.russet.server.command.KeySpec;
import io.russet.server.command.KeyUse;
import io.russet.server.command.RequestKeys;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * The keys that commands name most, from about one command in a hundred. It is the Space-Saving algorithm of Metwally and
 * others: a key that has no counter takes over the smallest, so one with more than a 256th of the samples is never missed.
 * Counts fade with a half-life of ten seconds.
 */
public final class HotKeys {
    public static final int COUNTERS = 256;

    private static final int MEAN_GAP = 100;
    private static final int MAX_KEY_BYTES = 1024;
    private static final double FADING_MS = 10_000 / Math.log(2);
    private static final long FADE_STEP_MS = 1000;

    private final RandomGenerator random;
    private final Bytes[] names = new Bytes[COUNTERS];
    private final int[] hashes = new int[COUNTERS];
    private final int[] databases = new int[COUNTERS];
    private final double[] counts = new double[COUNTERS];

    /** The part of each count that it took over, and that may have been other keys'. */
    private final double[] doubts = new double[COUNTERS];

    private final Bytes name = new Bytes();
    private int untilSample = MEAN_GAP;
    private double total;
    private double elapsedMs;
    private long fadedAtMs;

    /** The share is of all uses of keys. A name is cut at 1 KB. */
    public record Key(int database, Bytes name, double perSecond, double share) {}

    HotKeys(RandomGenerator random) {
        this.random = random;
        Arrays.setAll(names, unused -> new Bytes());
    }

    /** Hottest first, and only those that were sampled more than once. */
    public List<Key> top(long limit, long uptimeMs) {
        double seconds = Math.max(1, elapsedMs + (double) (uptimeMs - fadedAtMs)) / 1000;
        return IntStream.range(0, COUNTERS)
                .filter(i -> counts[i] - doubts[i] > 1.5)
                .mapToObj(i -> new Key(
                        databases[i],
                        names[i].copy(),
                        (counts[i] - doubts[i]) * MEAN_GAP / seconds,
                        (counts[i] - doubts[i]) / total))
                .sorted(Comparator.comparingDouble(Key::share).reversed())
                .limit(limit)
                .toList();
    }

    public void reset(long uptimeMs) {
        Arrays.fill(counts, 0);
        Arrays.fill(doubts, 0);
        total = 0;
        elapsedMs = 0;
        fadedAtMs = uptimeMs;
    }

    public void tick(long uptimeMs) {
        if (uptimeMs - fadedAtMs < FADE_STEP_MS) {
            return;
        }
        double kept = Math.exp((double) (fadedAtMs - uptimeMs) / FADING_MS);
        for (int i = 0; i < COUNTERS; i++) {
            counts[i] *= kept;
            doubts[i] *= kept;
        }
        total *= kept;
        elapsedMs = (elapsedMs + (double) (uptimeMs - fadedAtMs)) * kept;
        fadedAtMs = uptimeMs;
    }

    /** Due once for each command. The gaps are random, so that no rhythm of requests hides a key. */
    boolean isSampleDue() {
        return --untilSample == 0;
    }

    /** Of many keys it draws one, which then counts for all. */
    void sample(int database, Command command, List<Bytes> request) {
        untilSample = 1 + random.nextInt(2 * MEAN_GAP - 1);
        KeySpec.Range range = command.leadingKeys();
        if (range != null && !command.has(Flag.MOVABLEKEYS) && range.use() != KeyUse.ROUTE) {
            int keys =
                    (Math.min(range.lastIndex(request.size()), request.size() - 1) - range.first()) / range.step() + 1;
            count(database, request.get(range.first() + random.nextInt(keys) * range.step()), keys);
        } else if (command.has(Flag.MOVABLEKEYS)) {
            List<RequestKeys.Key> keys = RequestKeys.of(command, request);
            if (!keys.isEmpty()) {
                count(database, keys.get(random.nextInt(keys.size())).name(), keys.size());
            }
        }
    }

    private void count(int database, Bytes key, int weight) {
        int hash = name.point(key.array(), key.offset(), Math.min(key.length(), MAX_KEY_BYTES))
                .hashCode();
        int chosen = 0;
        while (chosen < COUNTERS
                && !(hashes[chosen] == hash && databases[chosen] == database && names[chosen].equals(name))) {
            chosen++;
        }
        if (chosen == COUNTERS) {
            chosen = smallest();
            names[chosen].assign(name);
            hashes[chosen] = hash;
            databases[chosen] = database;
            doubts[chosen] = counts[chosen];
        }
        // However many keys the command had, the one drawn has been seen only once.
        doubts[chosen] += counts[chosen] == doubts[chosen] ? weight - 1 : 0;
        counts[chosen] += weight;
        total += weight;
        name.point(names[chosen].array(), 0, 0);
    }

    private int smallest() {
        int smallest = 0;
        double least = counts[0];
        for (int i = 1; i < COUNTERS; i++) {
            if (counts[i] < least) {
                least = counts[i];
                smallest = i;
            }
        }
        return smallest;
    }
}
