package io.russet.testkit;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.HashSlot;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;

/**
 * A cluster on free loopback ports, with all slots assigned.
 *
 * <pre>{@code
 * try (RussetCluster cluster = RussetCluster.start()) {
 *     // Give the client cluster.addresses().
 *     cluster.primaryOf("key").kill();
 *     cluster.awaitReady();
 * }
 * }</pre>
 */
public final class RussetCluster extends Deployment {
    /** These differ between nodes, or tie them together. */
    private static final Set<String> RESERVED =
            Set.of("bind", "port", "tls-port", "unixsocket", "dir", "cluster-enabled", "cluster-port");

    private final List<ClusterNode> nodes = new ArrayList<>();

    private RussetCluster(Site site, Builder builder) {
        super(site);
        builder.directives.forEach(directive -> Directives.refuseReserved(directive, "A cluster", RESERVED));
        // A port that a killed node has left may pass to a cluster in another JVM, which must not join this one.
        String deployment = UUID.randomUUID().toString();
        for (int i = 1; i <= builder.shards * (1 + builder.replicas); i++) {
            nodes.add(new ClusterNode(site, "node-" + i, deployment, builder.directives));
        }
        site.run(nodes.stream().<Runnable>map(node -> node.server::start).toList());
        form(builder.shards);
    }

    /** Starts three shards, each with one replica. Returns once it {@linkplain #awaitReady is ready}. */
    public static RussetCluster start() {
        return builder().start();
    }

    public static Builder builder() {
        return new Builder();
    }

    /** Running or not. */
    public List<Member> nodes() {
        return nodes.stream().<Member>map(node -> node.server).toList();
    }

    /** Each as {@code host:port}. */
    public List<String> addresses() {
        return nodes().stream().map(Member::address).toList();
    }

    /** The node that serves the key in the view of the first one that runs, even if it is down. */
    public Member primaryOf(String key) {
        return ownerOf(key).server;
    }

    /**
     * Hands the key's shard to a replica and loses no write, as {@code CLUSTER FAILOVER} does. Waits for the cluster to be ready before
     * and after.
     *
     * @return the new primary
     * @throws IllegalStateException if the shard has no running replica
     */
    public Member failOver(String key) {
        awaitReady();
        String primaryId = ownerOf(key).id();
        ClusterNode replica = running().stream()
                .filter(node -> primaryId.equals(node.myself().primaryId()))
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("The shard of '" + key + "' has no running replica"));
        replica.call("CLUSTER", "FAILOVER");
        Waiting.untilClear(
                replica.server + " to take over",
                () -> Optional.of("it has not").filter(text -> !ownerOf(key).equals(replica)));
        awaitReady();
        return replica.server;
    }

    /**
     * Waits until the running nodes serve, agree on every slot's owner, and follow their primaries. After a primary is killed, that is
     * the end of the failover.
     *
     * @throws IllegalStateException after a minute, with what is missing
     */
    public void awaitReady() {
        Waiting.untilClear("the cluster to be ready", () -> {
            site().requireOpen();
            List<ClusterNode> running = running();
            return running.isEmpty()
                    ? Optional.of("no node is running")
                    : running.stream()
                            .flatMap(node -> node.obstacle(running).stream())
                            .findFirst();
        });
    }

    private void form(int shards) {
        for (int i = 0; i < nodes.size(); i++) {
            nodes.get(i).call("CLUSTER", "SET-CONFIG-EPOCH", i + 1);
            if (i < shards) {
                nodes.get(i)
                        .call(
                                "CLUSTER",
                                "ADDSLOTSRANGE",
                                i * HashSlot.COUNT / shards,
                                (i + 1) * HashSlot.COUNT / shards - 1);
            }
            for (ClusterNode other : nodes.subList(0, i)) {
                nodes.get(i).call("CLUSTER", "MEET", Site.HOST, other.server.port(), other.busPort);
            }
        }
        awaitReady();
        for (int i = shards; i < nodes.size(); i++) {
            nodes.get(i).call("CLUSTER", "REPLICATE", nodes.get(i % shards).id());
        }
        awaitReady();
    }

    private ClusterNode ownerOf(String key) {
        int slot = HashSlot.of(Bytes.utf8(key));
        return running().stream()
                .limit(1)
                .flatMap(node -> node.view().values().stream())
                .filter(line -> line.slots().has(slot))
                .flatMap(line -> nodes.stream()
                        .filter(node -> node.server.port() == line.endpoint().plainPort()))
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("No running node knows the owner of '" + key + "'"));
    }

    private List<ClusterNode> running() {
        return nodes.stream().filter(node -> node.server.isRunning()).toList();
    }

    /** The shape and settings of a cluster. One builder can start many. */
    public static final class Builder {
        private static final int MAX_SHARDS = 16;
        private static final int MAX_REPLICAS = 4;

        private int shards = 3;
        private int replicas = 1;
        private final List<String> directives = new ArrayList<>();

        private Builder() {}

        /** From 1 to 16. The default is 3, which is the least that can replace a killed primary. */
        public Builder shards(int count) {
            if (count < 1 || count > MAX_SHARDS) {
                throw new IllegalArgumentException("A cluster takes from 1 to " + MAX_SHARDS + " shards, not " + count);
            }
            shards = count;
            return this;
        }

        /** From 0 to 4. The default is 1. */
        public Builder replicasPerShard(int count) {
            if (count < 0 || count > MAX_REPLICAS) {
                throw new IllegalArgumentException(
                        "A shard takes from 0 to " + MAX_REPLICAS + " replicas, not " + count);
            }
            replicas = count;
            return this;
        }

        /** Adds lines of {@code redis.conf} for every node. Replicas are told of a {@code requirepass}. */
        public Builder nodeDirectives(String... lines) {
            directives.addAll(List.of(lines));
            return this;
        }

        /**
         * Returns once the cluster {@linkplain RussetCluster#awaitReady is ready}.
         *
         * @throws IllegalArgumentException if a directive is refused
         */
        public RussetCluster start() {
            return Site.build(site -> new RussetCluster(site, this));
        }
    }
}
