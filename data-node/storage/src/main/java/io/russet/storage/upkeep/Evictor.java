package io.russet.storage.upkeep;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.entry.Entries;
import io.russet.storage.entry.KeyTable;
import io.russet.storage.entry.Store;
import io.russet.storage.keyspace.AccessTracker;
import io.russet.storage.keyspace.Database;
import io.russet.storage.keyspace.Keyspace;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Brings memory under a limit by deleting the keys that the policy values least. It samples, and carries the best
 * candidates over from one eviction to the next, which comes close to the exact order at no cost for each key.
 */
public final class Evictor {
    private static final int POOL_SIZE = 16;
    private static final int MAX_SAMPLES = 64;

    private final Keyspace keyspace;
    private final Store store;
    private final Bytes key = new Bytes();

    /** In rising order of uselessness. */
    private final List<Candidate> pool = new ArrayList<>();

    private EvictionPolicy policy = EvictionPolicy.NOEVICTION;
    private int samples = 5;

    public Evictor(Keyspace keyspace) {
        this.keyspace = keyspace;
        store = keyspace.store();
    }

    public enum Outcome {
        FITS,
        /** The slice ran out, and another will get further. */
        UNFINISHED,
        /** Nothing more may be evicted. */
        FULL
    }

    /** {@code maxmemory-samples}. More than 64 would cost time and gain nothing. */
    public void setSamples(int samples) {
        this.samples = Math.min(samples, MAX_SAMPLES);
    }

    public boolean mayEvict() {
        return policy != EvictionPolicy.NOEVICTION;
    }

    public void setPolicy(EvictionPolicy policy) {
        this.policy = policy;
        keyspace.access().tracksFrequency = policy.usesFrequency();
        pool.clear();
    }

    /** Call it between commands. What is already deleted is freed before anything is evicted. */
    public Outcome shrinkTo(long limitBytes, Slice slice) {
        while (keyspace.liveBytes() > limitBytes) {
            if (!store.reclaimer().isIdle()) {
                store.reclaimer().step();
            } else if (!evictOne()) {
                return Outcome.FULL;
            }
            if (keyspace.liveBytes() > limitBytes && !slice.hasTime()) {
                return Outcome.UNFINISHED;
            }
        }
        return Outcome.FITS;
    }

    private boolean evictOne() {
        long eligible = policy.order == EvictionPolicy.Order.NONE ? 0 : countEligible();
        if (eligible == 0) {
            return false;
        }
        Candidate victim = null;
        while (victim == null) {
            for (int i = policy.order == EvictionPolicy.Order.RANDOM ? 1 : samples; i > 0; i--) {
                sample(eligible);
            }
            victim = takeBest();
        }
        victim.database.evict(store.entries().key(victim.entry, key));
        keyspace.endCommand();
        return true;
    }

    private long countEligible() {
        long eligible = 0;
        for (int i = 0; i < keyspace.databaseCount(); i++) {
            eligible += eligibleIn(keyspace.database(i));
        }
        return eligible;
    }

    /** Each eligible key is as likely as another, whichever database it is in. */
    private void sample(long eligible) {
        long ticket = keyspace.random().nextLong(eligible);
        int index = 0;
        while ((ticket -= eligibleIn(keyspace.database(index))) >= 0) {
            index++;
        }
        Database database = keyspace.database(index);
        long entry = policy.onlyExpiring
                ? store.index().random(database.table().expiringRoot(), keyspace.random())
                : database.table().keys().random(keyspace.random());
        long uselessness = uselessness(entry);
        int place = 0;
        while (place < pool.size() && pool.get(place).uselessness < uselessness) {
            place++;
        }
        if (place > 0 || pool.size() < POOL_SIZE) {
            pool.add(
                    place,
                    new Candidate(database, store.hasher().hash(store.entries().key(entry, key)), entry, uselessness));
        }
        if (pool.size() > POOL_SIZE) {
            pool.remove(0);
        }
    }

    /** Passes over candidates that have gone, moved or been used since they were sampled. */
    private @Nullable Candidate takeBest() {
        while (!pool.isEmpty()) {
            Candidate best = pool.remove(pool.size() - 1);
            if (store.index().contains(rootOf(best), best.hash, best.entry)
                    && uselessness(best.entry) >= best.uselessness) {
                return best;
            }
        }
        return null;
    }

    private long uselessness(long entry) {
        int access = Entries.access(store.entries().header(entry));
        return switch (policy.order) {
            case RECENCY -> keyspace.access().idleSeconds(access);
            case FREQUENCY -> AccessTracker.MAX_FREQUENCY - keyspace.access().frequency(access);
            case DEADLINE -> -store.entries().deadlineMs(entry);
            case RANDOM, NONE -> 0;
        };
    }

    private long eligibleIn(Database database) {
        return policy.onlyExpiring ? database.expiringSize() : database.size();
    }

    private long rootOf(Candidate candidate) {
        KeyTable table = candidate.database.table();
        return policy.onlyExpiring ? table.expiringRoot() : table.keys().rootFor(candidate.hash);
    }

    private record Candidate(Database database, long hash, long entry, long uselessness) {}
}
