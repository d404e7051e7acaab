package io.russet.server.commands.info;

import io.russet.server.client.Client;
import io.russet.server.client.Clients;
import io.russet.server.config.Config;
import io.russet.server.config.MemoryDirectives;
import io.russet.server.stats.ServerStats;
import io.russet.server.system.Host;
import io.russet.server.system.ProcessFigures;
import io.russet.storage.keyspace.Database;
import io.russet.storage.keyspace.Keyspace;
import io.russet.storage.memory.Memory;
import io.russet.storage.upkeep.Compactor;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;

/** The sections about what the node holds. */
public final class DataSections {
    private final Config config;
    private final Keyspace keyspace;
    private final Compactor compactor;
    private final Clients clients;
    private final ServerStats stats;
    private final Host host;
    private final LongSupplier replicationBytes;

    public DataSections(
            Config config,
            Keyspace keyspace,
            Compactor compactor,
            Clients clients,
            ServerStats stats,
            Host host,
            LongSupplier replicationBytes) {
        this.replicationBytes = replicationBytes;
        this.config = config;
        this.keyspace = keyspace;
        this.compactor = compactor;
        this.clients = clients;
        this.stats = stats;
        this.host = host;
    }

    void memory(Fields fields) {
        Memory memory = keyspace.memory();
        long used = memory.usedBytes();
        stats.notePeakMemory(used);
        fields.putSize("used_memory", used);
        fields.putSize("used_memory_peak", stats.peakMemoryBytes);
        fields.put("used_memory_peak_perc", Fields.decimal(100.0 * used / stats.peakMemoryBytes, 2) + "%");
        fields.putSize("maxmemory", config.get(MemoryDirectives.MAXMEMORY));
        fields.put("maxmemory_policy", config.get(MemoryDirectives.MAXMEMORY_POLICY));
        fields.put("used_memory_overhead", indexBytes());
        fields.put("used_memory_dataset", used - indexBytes());
        fields.put("used_memory_dataset_perc", Fields.decimal(100.0 * (used - indexBytes()) / used, 2) + "%");
        allocator(fields);
        ProcessFigures.read().ifPresent(figures -> {
            fields.putSize("used_memory_rss", figures.residentBytes());
            fields.putSize("total_system_memory", figures.systemMemoryBytes());
            fields.put("mem_fragmentation_ratio", Fields.decimal((double) figures.residentBytes() / used, 2));
            fields.put("mem_fragmentation_bytes", figures.residentBytes() - used);
        });
        fields.put("mem_total_replication_buffers", replicationBytes.getAsLong());
        fields.put("mem_clients_slaves", clientBytes(true));
        fields.put("mem_clients_normal", clientBytes(false));
        fields.put("mem_not_counted_for_evict", keyspace.store().pins().heldBytes());
        fields.put("mem_allocator", "russet-slab");
        fields.put("active_defrag_running", compactor.isRunning() ? 1 : 0);
        fields.put("compaction_passes", compactor.passes());
        fields.put("lazyfree_pending_objects", keyspace.lazyFreePending());
        fields.put("lazyfreed_objects", keyspace.lazyFreed());
        fields.put(
                "heap_used_bytes",
                Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory());
        fields.put("heap_allocated_bytes", host.heapAllocatedBytes());
    }

    void allocator(Fields fields) {
        Memory memory = keyspace.memory();
        fields.put("allocator_allocated", memory.usedBytes());
        fields.put("allocator_resident", memory.committedBytes());
        fields.put("allocator_capacity", memory.capacityBytes());
        fields.put("allocator_frag_ratio", Fields.decimal((double) memory.committedBytes() / memory.usedBytes(), 2));
        fields.put("allocator_frag_bytes", memory.committedBytes() - memory.usedBytes());
    }

    /** The slots that point to keys. Free slots count as data, as finding them would take a walk. */
    long indexBytes() {
        return IntStream.range(0, keyspace.databaseCount())
                        .mapToObj(keyspace::database)
                        .mapToLong(database -> database.size() + database.expiringSize() + database.expiringHashes())
                        .sum()
                * Long.BYTES;
    }

    long replicationBytes() {
        return replicationBytes.getAsLong();
    }

    long clientBytes(boolean ofReplicas) {
        return clients.all().stream()
                .filter(client -> (client.origin == Client.Origin.REPLICA) == ofReplicas)
                .mapToLong(Client::memoryBytes)
                .sum();
    }

    void keyspace(Fields fields) {
        for (int i = 0; i < keyspace.databaseCount(); i++) {
            Database database = keyspace.database(i);
            if (database.size() > 0) {
                fields.put(
                        "db" + i,
                        "keys=" + database.size() + ",expires=" + database.expiringSize() + ",avg_ttl="
                                + database.averageTtlMs());
            }
        }
    }
}
