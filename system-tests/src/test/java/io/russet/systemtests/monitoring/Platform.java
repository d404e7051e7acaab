package io.russet.systemtests.monitoring;

import io.russet.coordinator.app.Coordinator;
import io.russet.protocol.client.RespClient;
import io.russet.systemtests.admin.RunningAdmin;
import io.russet.systemtests.process.ChildProcess;
import io.russet.systemtests.process.CoordinatorApi;
import io.russet.systemtests.process.FreePorts;
import io.russet.systemtests.process.Group;
import io.russet.systemtests.process.GroupMember;
import io.russet.systemtests.process.LocalCluster;
import io.russet.systemtests.process.ServerCommand;
import io.russet.systemtests.support.Installed;
import io.russet.systemtests.support.Servers;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;

/**
 * The least that shows every metric: a shard's primary, a group's replica, its Sentinel, a coordinator and an admin API.
 * The other node of the shard and of the group is a Redis, which starts in no time. Prometheus and the exporter watch.
 */
final class Platform implements AutoCloseable {
    private final Deque<AutoCloseable> running = new ArrayDeque<>();
    private final int exporterPort = FreePorts.next();
    private LocalCluster cluster;
    private Group group;
    private RunningAdmin admin;
    private Prometheus prometheus;

    void start(Path directory) throws IOException {
        Path exporter = Installed.program("prometheus-redis-exporter", "prometheus-redis-exporter");
        Prometheus.program();
        cluster = own(new LocalCluster(List.of(withHttp(ServerCommand.node()), Servers.oracle())));
        group = own(new Group(
                List.of(Servers.oracle(), withHttp(ServerCommand.node())),
                List.of(withHttp(ServerCommand.sentinel()))));
        // No failure is wanted, however slow the machine.
        cluster.start(
                "appendonly yes",
                "cluster-node-timeout 60000",
                "latency-monitor-threshold 1",
                "enable-debug-command yes");
        group.downAfter(60_000).start();
        cluster.form(1);

        CoordinatorApi coordinator = new CoordinatorApi(FreePorts.next());
        String nodes = "nodes=" + primary().address() + "," + cluster.node(1).address();
        admin = own(new RunningAdmin(nodes));
        prometheus = own(new Prometheus(
                directory,
                Map.of(
                        "russet-cluster", List.of(httpPort(primary())),
                        "russet-group", List.of(httpPort(replica())),
                        "russet-sentinel", List.of(httpPort(group.sentinel(0))),
                        "russet-coordinator", List.of(coordinator.port()),
                        "russet-admin", List.of(admin.port))));
        own(ChildProcess.start(
                List.of(
                        exporter.toString(),
                        "-redis.addr=" + primary().address(),
                        "-web.listen-address=127.0.0.1:" + exporterPort,
                        "-include-system-metrics"),
                Map.of(),
                ""));
        own(Coordinator.start(
                List.of(
                        "--server.port=" + coordinator.port(),
                        "--russet." + nodes,
                        "--russet.admin-password=" + CoordinatorApi.PASSWORD,
                        "--russet.data-dir=" + directory.resolve("coordinator"),
                        "--russet.raft.port=" + (coordinator.port() + FreePorts.HTTP_OFFSET)),
                line -> {}));
        Http.eventually(() -> Http.get(coordinator.port(), "/actuator/health/readiness"));
        coordinator.awaitSuccess(coordinator.reshape("{\"shards\":1,\"replicasPerShard\":1}"));
    }

    /** In cluster mode, with a replica and an append-only file. */
    GroupMember primary() {
        return cluster.node(0);
    }

    /** Outside cluster mode. */
    GroupMember replica() {
        return group.node(1);
    }

    GroupMember redisPrimary() {
        return group.node(0);
    }

    Prometheus prometheus() {
        return prometheus;
    }

    /** A write, a hit, a miss, an error and a request to the admin API. */
    void makeTraffic() {
        try (RespClient client = primary().connect()) {
            client.call("SET", "greeting", "hello", "EX", 10_000);
            client.call("GET", "greeting");
            client.call("GET", "absent");
            client.call("LPUSH", "greeting", "x");
        }
        admin.operator.get("nodes");
    }

    String ownPage(GroupMember node) throws IOException, InterruptedException {
        return Http.get(httpPort(node), "/actuator/prometheus");
    }

    Exposition exported(GroupMember node) throws IOException, InterruptedException {
        return Exposition.parse(Http.get(exporterPort, "/scrape?target=" + node.address()));
    }

    @Override
    public void close() throws IOException {
        while (!running.isEmpty()) {
            try {
                running.pop().close();
            } catch (Exception e) {
                close();
                throw new IOException(e);
            }
        }
    }

    private <T extends AutoCloseable> T own(T part) {
        running.push(part);
        return part;
    }

    private static int httpPort(GroupMember member) {
        return member.port() + FreePorts.HTTP_OFFSET;
    }

    private static ServerCommand withHttp(ServerCommand command) {
        return command.withEnvironment("RUSSET_JAVA_HOME", System.getProperty("java.home"))
                .withEnvironment("RUSSET_JAVA_OPTS", Servers.SHORT_LIVED);
    }
}
