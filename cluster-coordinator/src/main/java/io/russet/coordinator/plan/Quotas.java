package io.russet.coordinator.plan;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** Shares out the slots by their number. No other way to those numbers moves fewer. */
final class Quotas {
    private Quotas() {}

    /** Changes the owners in place. An owner is an index into the shares, which add up to 1, or {@link Balancer#NOBODY}. */
    static void balance(int[] owners, double[] shares) {
        int[] held = new int[shares.length];
        Arrays.stream(owners).filter(owner -> owner != Balancer.NOBODY).forEach(owner -> held[owner]++);
        int[] quotas = quotas(held, shares, owners.length);
        for (int slot = owners.length - 1; slot >= 0; slot--) {
            if (owners[slot] != Balancer.NOBODY && held[owners[slot]] > quotas[owners[slot]]) {
                held[owners[slot]]--;
                owners[slot] = Balancer.NOBODY;
            }
        }
        int taker = 0;
        for (int slot = 0; slot < owners.length; slot++) {
            if (owners[slot] == Balancer.NOBODY) {
                while (held[taker] == quotas[taker]) {
                    taker++;
                }
                owners[slot] = taker;
                held[taker]++;
            }
        }
    }

    /** Each shard has at least one slot. Those that rounding leaves over stay with shards that have them already. */
    private static int[] quotas(int[] held, double[] shares, int slots) {
        int[] quotas = Arrays.stream(shares)
                .mapToInt(share -> 1 + (int) (share * (slots - shares.length) + 1e-9))
                .toArray();
        IntStream.range(0, shares.length)
                .boxed()
                .sorted(Comparator.comparing(shard -> held[shard] <= quotas[shard]))
                .limit((long) slots - Arrays.stream(quotas).sum())
                .toList()
                .forEach(shard -> quotas[shard]++);
        return quotas;
    }
}
