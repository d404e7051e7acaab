package io.russet.storage.upkeep;

import java.util.Locale;

/** The values of {@code maxmemory-policy}. */
public enum EvictionPolicy {
    VOLATILE_LRU(Order.RECENCY, true),
    VOLATILE_LFU(Order.FREQUENCY, true),
    VOLATILE_RANDOM(Order.RANDOM, true),
    VOLATILE_TTL(Order.DEADLINE, true),
    ALLKEYS_LRU(Order.RECENCY, false),
    ALLKEYS_LFU(Order.FREQUENCY, false),
    ALLKEYS_RANDOM(Order.RANDOM, false),
    NOEVICTION(Order.NONE, false);

    final Order order;
    final boolean onlyExpiring;

    EvictionPolicy(Order order, boolean onlyExpiring) {
        this.order = order;
        this.onlyExpiring = onlyExpiring;
    }

    public boolean usesRecency() {
        return order == Order.RECENCY;
    }

    public boolean usesFrequency() {
        return order == Order.FREQUENCY;
    }

    /** The spelling in a configuration. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    enum Order {
        NONE,
        RECENCY,
        FREQUENCY,
        RANDOM,
        DEADLINE
    }
}
