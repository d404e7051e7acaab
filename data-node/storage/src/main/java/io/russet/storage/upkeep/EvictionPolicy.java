package io.russet.storage.upkeep;

/** The values of {@code maxmemory-policy}. */
public enum EvictionPolicy {
    NOEVICTION(Order.NONE, false),
    ALLKEYS_LRU(Order.RECENCY, false),
    ALLKEYS_LFU(Order.FREQUENCY, false),
    ALLKEYS_RANDOM(Order.RANDOM, false),
    VOLATILE_LRU(Order.RECENCY, true),
    VOLATILE_LFU(Order.FREQUENCY, true),
    VOLATILE_RANDOM(Order.RANDOM, true),
    VOLATILE_TTL(Order.DEADLINE, true);

    final Order order;
    final boolean onlyExpiring;

    EvictionPolicy(Order order, boolean onlyExpiring) {
        this.order = order;
        this.onlyExpiring = onlyExpiring;
    }

    enum Order {
        NONE,
        RECENCY,
        FREQUENCY,
        RANDOM,
        DEADLINE
    }
}
