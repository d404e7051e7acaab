package io.russet.systemtests.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.protocol.client.Resp;
import io.russet.systemtests.process.GroupMember;
import io.russet.systemtests.process.LocalCluster;
import io.russet.systemtests.process.Polling;
import io.russet.systemtests.process.SlotClient;
import io.russet.systemtests.process.SteadyWriter;
import java.util.List;
import java.util.function.BiConsumer;

/** Writes to ever new keys, and so to all slots. */
final class Traffic implements AutoCloseable {
    private final LocalCluster cluster;
    private final SteadyWriter writer;

    /** The client sets a key to a value, and throws unless that is acknowledged. */
    Traffic(LocalCluster cluster, String name, BiConsumer<String, String> client) {
        this.cluster = cluster;
        writer = new SteadyWriter(name, (prefix, number) -> client.accept(prefix + ":" + number, number));
    }

    static Traffic on(LocalCluster cluster, List<GroupMember> seeds, Clusters owner) {
        SlotClient client = owner.own(new SlotClient(seeds));
        return owner.own(new Traffic(cluster, "key", (key, value) -> client.call("SET", key, value)));
    }

    /** Enough to reach every shard. */
    Traffic awaitWrites() {
        writer.awaitWrites(50);
        return this;
    }

    /** Waits until the node has acknowledged one of the writes from now on. */
    void awaitWriteOn(GroupMember node) {
        int since = count();
        Polling.until(
                "a write of " + writer + " on " + node,
                () -> writer.acknowledged().stream()
                        .skip(Math.max(since, count() - 10))
                        .anyMatch(write -> node.call("EXISTS", writer + ":" + write.member())
                                .equals(new Resp.Int(1))));
    }

    /** Of the writes so far, none may be missing. */
    void assertNothingLost() {
        assertNothingLostSince(0);
    }

    int count() {
        return writer.acknowledged().size();
    }

    void assertNothingLostSince(int first) {
        List<SteadyWriter.Write> writes = writer.acknowledged();
        try (SlotClient client = new SlotClient(
                cluster.nodes().stream().filter(GroupMember::isPresent).limit(1).toList())) {
            assertThat(writes.subList(first, writes.size()))
                    .isNotEmpty()
                    .filteredOn(write ->
                            !client.call("GET", writer + ":" + write.member()).equals(Resp.Bulk.of(write.member())))
                    .as("lost by " + writer)
                    .isEmpty();
        }
    }

    @Override
    public void close() {
        writer.close();
    }
}
