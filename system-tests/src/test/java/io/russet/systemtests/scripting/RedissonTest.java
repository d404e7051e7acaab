package io.russet.systemtests.scripting;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.russet.systemtests.support.Servers;
import io.russet.systemtests.support.SharedServers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.redisson.Redisson;
import org.redisson.api.RAtomicLong;
import org.redisson.api.RLock;
import org.redisson.api.RMapCache;
import org.redisson.api.RRateLimiter;
import org.redisson.api.RReadWriteLock;
import org.redisson.api.RSemaphore;
import org.redisson.api.RateType;
import org.redisson.api.RedissonClient;
import org.redisson.config.Config;

@Timeout(120)
@ExtendWith(SharedServers.Extension.class)
class RedissonTest {
    private static final long WATCHDOG_MS = 1500;

    private final ExecutorService threads = Executors.newCachedThreadPool();
    private RedissonClient redisson;

    @BeforeEach
    void connect(SharedServers servers) {
        Config config = new Config().setLockWatchdogTimeout(WATCHDOG_MS);
        config.useSingleServer()
                .setAddress("redis://127.0.0.1:" + servers.empty(Servers.node()).port())
                .setTimeout(30_000);
        redisson = Redisson.create(config);
    }

    @AfterEach
    void disconnect() {
        threads.shutdownNow();
        redisson.shutdown(0, 5, TimeUnit.SECONDS);
    }

    @Test
    void aLockIsReentrantAndItsWatchdogKeepsItPastItsLease() throws Exception {
        RLock lock = redisson.getLock("lock");
        lock.lock();
        lock.lock();

        assertThat(lock.getHoldCount()).isEqualTo(2);
        assertThat(elsewhere(() -> lock.tryLock(2 * WATCHDOG_MS, TimeUnit.MILLISECONDS)))
                .isFalse();
        lock.unlock();
        assertThat(lock.isLocked()).isTrue();
        lock.unlock();
        assertThat(elsewhere(lock::tryLock)).isTrue();
    }

    @Test
    void twentyThreadsTakeTurnsUnderALock() throws Exception {
        RLock lock = redisson.getLock("lock");
        RAtomicLong counter = redisson.getAtomicLong("counter");
        Callable<Void> worker = () -> {
            for (int i = 0; i < 10; i++) {
                lock.lock(60, TimeUnit.SECONDS);
                counter.set(counter.get() + 1);
                lock.unlock();
            }
            return null;
        };

        for (Future<Void> done : threads.invokeAll(Collections.nCopies(20, worker))) {
            done.get();
        }

        assertThat(counter.get()).isEqualTo(200);
    }

    @Test
    void readersShareALockAndAWriterWaitsForThem() throws Exception {
        RReadWriteLock lock = redisson.getReadWriteLock("shared");
        lock.readLock().lock();

        assertThat(elsewhere(() -> {
                    boolean taken = lock.readLock().tryLock();
                    lock.readLock().unlock();
                    return taken;
                }))
                .isTrue();
        assertThat(elsewhere(lock.writeLock()::tryLock)).isFalse();
        Future<Boolean> writer = threads.submit(() -> lock.writeLock().tryLock(30, TimeUnit.SECONDS));
        lock.readLock().unlock();
        assertThat(writer.get()).isTrue();
        assertThat(lock.readLock().tryLock()).isFalse();
    }

    @Test
    void aSemaphoreGivesOnlyItsPermitsAndWakesAWaiter() throws Exception {
        RSemaphore semaphore = redisson.getSemaphore("semaphore");
        semaphore.trySetPermits(2);

        assertThat(List.of(semaphore.tryAcquire(2), semaphore.tryAcquire())).containsExactly(true, false);
        Future<Boolean> waiter = threads.submit(() -> semaphore.tryAcquire(Duration.ofSeconds(30)));
        semaphore.release();
        assertThat(waiter.get()).isTrue();
    }

    @Test
    void aRateLimiterRefusesPastItsRateAndRefills() {
        RRateLimiter slow = redisson.getRateLimiter("slow");
        slow.trySetRate(RateType.OVERALL, 3, Duration.ofHours(1));
        RRateLimiter quick = redisson.getRateLimiter("quick");
        quick.trySetRate(RateType.OVERALL, 1, Duration.ofMillis(200));

        assertThat(List.of(slow.tryAcquire(2), slow.tryAcquire(2), slow.tryAcquire()))
                .containsExactly(true, false, true);
        assertThat(List.of(quick.tryAcquire(), quick.tryAcquire(Duration.ofSeconds(30))))
                .containsExactly(true, true);
    }

    @Test
    void aMapCacheForgetsByTimeAndBySize() {
        RMapCache<String, List<Integer>> cache = redisson.getMapCache("cache");
        cache.setMaxSize(2);
        cache.put("fleeting", new ArrayList<>(List.of(0)), 200, TimeUnit.MILLISECONDS);
        cache.put("lasting", new ArrayList<>(List.of(1, -2)), 1, TimeUnit.HOURS);

        await().until(() -> cache.get("fleeting") == null);
        assertThat(cache.get("lasting")).containsExactly(1, -2);
        List.of("a", "b", "c").forEach(key -> cache.fastPut(key, new ArrayList<>()));
        assertThat(cache.readAllKeySet()).hasSize(2).contains("c");
    }

    private boolean elsewhere(Callable<Boolean> attempt) throws Exception {
        return threads.submit(attempt).get();
    }
}
