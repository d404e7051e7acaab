package io.russet.coordinator.plan;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Shares out the slots by a measured load. Slots go only from a shard with too much to one with too little, and only while some shard is
 * further from its share than {@link #TOLERANCE}. Light ones go in runs, so that ranges stay whole.
 */
final class Balancer {
    /** The owner of a slot that has to go to some shard. */
    static final int NOBODY = -1;

    static final double TOLERANCE = 0.02;

    /** This part of the total is added evenly to all slots, so that idle ones are shared out too. */
    private static final double FLOOR = 0.01;

    private static final int HEAVY_TIMES_MEAN = 8;
    private static final int MAX_ROUNDS = 64;

    private final int[] owners;
    private final double[] weights;
    private final double[] targets;
    private final double[] loads;
    private final int[] counts;
    private final int[] order;
    private int taker;

    private Balancer(int[] owners, double[] shares, double[] measured) {
        this.owners = owners;
        double sum = Arrays.stream(measured).sum();
        double total = sum * (1 + FLOOR);
        weights = Arrays.stream(measured)
                .map(load -> load + sum * FLOOR / measured.length)
                .toArray();
        targets = Arrays.stream(shares).map(share -> share * total).toArray();
        loads = new double[shares.length];
        counts = new int[shares.length];
        double heavy = HEAVY_TIMES_MEAN * total / owners.length;
        order = IntStream.range(0, owners.length)
                .boxed()
                .sorted(Comparator.<Integer>comparingDouble(slot -> weights[slot] > heavy ? weights[slot] : 0)
                        .thenComparing(slot -> slot)
                        .reversed())
                .mapToInt(slot -> slot)
                .toArray();
        for (int slot = 0; slot < owners.length; slot++) {
            count(slot, 1);
        }
    }

    /** As {@link Quotas#balance}, with a load for each slot. */
    static void balance(int[] owners, double[] shares, double[] measured) {
        if (Arrays.stream(measured).sum() == 0) {
            Quotas.balance(owners, shares);
        } else {
            new Balancer(owners, shares, measured).run();
        }
    }

    private void run() {
        for (int slot : order) {
            if (owners[slot] == NOBODY) {
                give(slot, takerFor(slot));
            }
        }
        boolean moved = true;
        for (int round = 0; round < MAX_ROUNDS && moved && !isBalanced(); round++) {
            moved = fill() || overshoot();
        }
        IntStream.range(0, counts.length).filter(shard -> counts[shard] == 0).forEach(this::seed);
    }

    private boolean isBalanced() {
        return IntStream.range(0, loads.length).allMatch(shard -> Math.abs(lack(shard)) <= TOLERANCE * targets[shard]);
    }

    /** Moves the slots that take neither side past its share. */
    private boolean fill() {
        boolean moved = false;
        for (int slot : order) {
            if (weights[slot] <= -lack(owners[slot])
                    && counts[owners[slot]] > 1
                    && weights[slot] <= lack(takerFor(slot))) {
                give(slot, taker);
                moved = true;
            }
        }
        return moved;
    }

    /** Moves the lightest slot that still narrows the gap between its owner and the emptiest shard. */
    private boolean overshoot() {
        int emptiest = emptiest();
        Optional<Integer> lightest = lightest(slot -> lack(owners[slot]) < -TOLERANCE * targets[owners[slot]]
                && weights[slot] < (1 - TOLERANCE) * (lack(emptiest) - lack(owners[slot])));
        lightest.ifPresent(slot -> give(slot, emptiest));
        return lightest.isPresent();
    }

    /** A primary without a slot would be no shard. */
    private void seed(int shard) {
        give(lightest(slot -> true).orElseThrow(), shard);
    }

    private Optional<Integer> lightest(IntPredicate eligible) {
        return Arrays.stream(order)
                .filter(slot -> counts[owners[slot]] > 1)
                .filter(eligible)
                .boxed()
                .min(Comparator.comparingDouble(slot -> weights[slot]));
    }

    /** The same as the last time, for as long as it has room. */
    private int takerFor(int slot) {
        taker = weights[slot] <= lack(taker) ? taker : emptiest();
        return taker;
    }

    private int emptiest() {
        int best = 0;
        for (int shard = 1; shard < loads.length; shard++) {
            best = lack(shard) > lack(best) ? shard : best;
        }
        return best;
    }

    private double lack(int shard) {
        return targets[shard] - loads[shard];
    }

    private void give(int slot, int shard) {
        count(slot, -1);
        owners[slot] = shard;
        count(slot, 1);
    }

    private void count(int slot, int sign) {
        if (owners[slot] != NOBODY) {
            loads[owners[slot]] += sign * weights[slot];
            counts[owners[slot]] += sign;
        }
    }
}
