package io.russet.server.commands.info;

import io.russet.protocol.resp.ReplyWriter;
import io.russet.server.command.Call;
import io.russet.server.command.Declarations;
import io.russet.server.command.Tip;
import io.russet.server.config.Config;
import io.russet.server.config.MemoryDirectives;
import io.russet.server.stats.ServerStats;
import io.russet.server.system.ProcessFigures;
import io.russet.storage.keyspace.Keyspace;
import io.russet.storage.memory.Memory;
import io.russet.storage.upkeep.Compactor;
import io.russet.storage.upkeep.EvictionPolicy;
import java.util.LinkedHashMap;
import java.util.Map;

/** The subcommands of MEMORY that are about the whole node. */
public final class MemoryCommands {
    private static final long NOTABLE_BYTES = 32 << 20;

    private final Config config;
    private final Keyspace keyspace;
    private final Compactor compactor;
    private final DataSections data;
    private final ServerStats stats;

    public MemoryCommands(Config config, Keyspace keyspace, Compactor compactor, DataSections data, ServerStats stats) {
        this.config = config;
        this.keyspace = keyspace;
        this.compactor = compactor;
        this.data = data;
        this.stats = stats;
    }

    public void declare(Declarations memory) {
        Tip[] tips = {Tip.RANDOM_OUTPUT, Tip.TO_ALL_SHARDS, Tip.SPECIAL_REPLY};
        memory.command("stats", 2)
                .tips(tips)
                .help("", "Says what the memory is used for.")
                .runs(this::describe);
        memory.command("doctor", 2)
                .tips(tips)
                .help("", "Names what is wrong with the use of memory.")
                .runs(this::advise);
        memory.command("malloc-stats", 2)
                .tips(tips)
                .help("", "Describes the allocator.")
                .runs(call -> {
                    Fields fields = new Fields();
                    data.allocator(fields);
                    call.reply().verbatim(fields.toString());
                });
        memory.command("purge", 2)
                .tips(Tip.TO_ALL_SHARDS, Tip.ALL_SUCCEED)
                .help("", "Gives empty chunks back to the system now.")
                .runs(call -> {
                    keyspace.memory().trim(Integer.MAX_VALUE);
                    call.reply().ok();
                });
    }

    private void describe(Call call) {
        Memory memory = keyspace.memory();
        long used = memory.usedBytes();
        long overhead = data.indexBytes();
        stats.notePeakMemory(used);
        Map<String, Number> figures = new LinkedHashMap<>();
        figures.put("peak.allocated", stats.peakMemoryBytes);
        figures.put("total.allocated", used);
        figures.put("replication.backlog", data.replicationBytes());
        figures.put("clients.slaves", data.clientBytes(true));
        figures.put("clients.normal", data.clientBytes(false));
        figures.put("overhead.total", overhead);
        figures.put("keys.count", keyspace.keyCount());
        figures.put("keys.bytes-per-key", keyspace.keyCount() == 0 ? 0 : used / keyspace.keyCount());
        figures.put("dataset.bytes", used - overhead);
        figures.put("dataset.percentage", 100.0 * (used - overhead) / used);
        figures.put("peak.percentage", 100.0 * used / stats.peakMemoryBytes);
        figures.put("allocator.allocated", used);
        figures.put("allocator.resident", memory.committedBytes());
        figures.put("allocator-fragmentation.ratio", (double) memory.committedBytes() / used);
        figures.put("allocator-fragmentation.bytes", memory.committedBytes() - used);
        ProcessFigures.read().ifPresent(process -> {
            figures.put("fragmentation", (double) process.residentBytes() / used);
            figures.put("fragmentation.bytes", process.residentBytes() - used);
        });
        ReplyWriter reply = call.reply();
        reply.map(figures.size());
        figures.forEach((name, value) -> {
            reply.bulk(name);
            if (value instanceof Double ratio) {
                reply.real(ratio);
            } else {
                reply.integer(value.longValue());
            }
        });
    }

    private void advise(Call call) {
        Memory memory = keyspace.memory();
        long used = memory.usedBytes();
        long maxmemory = config.get(MemoryDirectives.MAXMEMORY);
        long limit = maxmemory == 0 ? memory.capacityBytes() : Math.min(maxmemory, memory.capacityBytes());
        StringBuilder text = new StringBuilder();
        if (used > limit / 10 * 9 && config.get(MemoryDirectives.MAXMEMORY_POLICY) == EvictionPolicy.NOEVICTION) {
            text.append(
                    "Data takes over 90% of what is allowed, and writes will be refused at 100%. Raise the limit, or set maxmemory-policy.\n");
        }
        if (memory.committedBytes() - used > Math.max(NOTABLE_BYTES, used / 4)) {
            text.append((memory.committedBytes() - used) >> 20)
                    .append(" MB lie in sparse chunks. ")
                    .append(compactor.isRunning() ? "They are being compacted.\n" : "New keys will fill them.\n");
        }
        if (data.clientBytes(false) > Math.max(NOTABLE_BYTES, used / 4)) {
            text.append("Clients' buffers take ")
                    .append(data.clientBytes(false) >> 20)
                    .append(" MB. CLIENT LIST shows whose, and maxmemory-clients limits them.\n");
        }
        call.reply().verbatim(text.isEmpty() ? "Nothing is wrong with the use of memory.\n" : text.toString());
    }
}
