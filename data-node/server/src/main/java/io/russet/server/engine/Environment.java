package io.russet.server.engine;

import io.russet.server.disk.Disk;
import io.russet.server.log.Log;
import io.russet.server.system.Clock;
import io.russet.server.system.Host;
import io.russet.server.system.MemoryBudget;
import io.russet.server.system.Scheduler;
import io.russet.storage.memory.ChunkSource;
import java.util.random.RandomGenerator;

/**
 * Everything outside an engine that it depends on.
 *
 * @param secrets must be unpredictable: it keys the hash function
 */
public record Environment(
        Clock clock,
        Scheduler scheduler,
        Host host,
        Log log,
        MemoryBudget budget,
        ChunkSource chunks,
        Disk disk,
        RandomGenerator secrets) {}
