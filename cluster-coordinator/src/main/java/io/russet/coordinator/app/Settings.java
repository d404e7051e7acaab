package io.russet.coordinator.app;

import static io.russet.service.settings.ServiceProperties.require;

import io.russet.coordinator.ledger.RaftLog;
import io.russet.coordinator.model.Shape;
import io.russet.coordinator.nodes.Access;
import io.russet.coordinator.survey.StatefulSet;
import io.russet.protocol.client.Addresses;
import io.russet.service.api.AdminJudge;
import io.russet.service.kubernetes.KubernetesApi;
import io.russet.service.settings.NodeAccess;
import io.russet.service.settings.ServiceProperties;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.DefaultValue;

/** The properties under {@code russet}. docs/coordinator.md says what each is for. */
record Settings(
        @DefaultValue("data/coordinator") Path dataDir,
        @DefaultValue List<String> nodes,
        @DefaultValue Map<String, List<String>> zones,
        @DefaultValue Map<String, List<String>> hosts,
        @DefaultValue("0") int shards,
        @DefaultValue("1") int replicasPerShard,
        @DefaultValue("") String adminPassword,
        @DefaultValue NodeCalls node,
        @DefaultValue Raft raft,
        @DefaultValue Kubernetes kubernetes,
        @DefaultValue("2s") Duration surveyInterval,
        @DefaultValue("60s") Duration lostAfter,
        @DefaultValue("10m") Duration patience,
        @DefaultValue("5s") Duration requestSample) {
    private static final int RAFT_PORT_OFFSET = 1000;
    private static final Duration SHORTEST = Duration.ofMillis(100);
    private static final Duration LONGEST = Duration.ofDays(365);

    /** How to reach the nodes. The files are PEM. */
    record NodeCalls(
            @DefaultValue("") String user,
            @DefaultValue("") String password,
            @DefaultValue("5s") Duration timeout,
            @Nullable String tlsCaFile,
            @Nullable String tlsCertFile,
            @Nullable String tlsKeyFile) {
        Access access() {
            return new Access(
                    user, password, new NodeAccess(user, password, tlsCaFile, tlsCertFile, tlsKeyFile).tls(), timeout);
        }
    }

    /** Without a StatefulSet, Kubernetes is never called. */
    record Kubernetes(
            @DefaultValue("") String statefulSet,
            @DefaultValue("") String service,
            @DefaultValue("cluster.local") String domain,
            @DefaultValue("6379") int nodePort) {
        Optional<StatefulSet> pods() throws IOException {
            return statefulSet.isEmpty()
                    ? Optional.empty()
                    : Optional.of(new StatefulSet(
                            KubernetesApi.ofThisPod(), new StatefulSet.Names(statefulSet, service, domain, nodePort)));
        }

        private void check(int shards) {
            if (!statefulSet.isEmpty()) {
                require(
                        Stream.of(statefulSet, service, domain).allMatch(KubernetesApi::isName),
                        "russet.kubernetes.stateful-set, service and domain: expected names in lower case");
                require(
                        nodePort > 0 && nodePort <= 65_535,
                        "russet.kubernetes.node-port: expected a port from 1 to 65535");
                require(shards > 0, "russet.kubernetes.stateful-set needs russet.shards");
            }
        }
    }

    /** Without members there is one, on loopback. */
    record Raft(
            @DefaultValue("") String member,
            @DefaultValue Map<String, String> members,
            @DefaultValue("0") int port,
            @DefaultValue("1000") long snapshotEvery,
            @Nullable Path tlsCaFile,
            @Nullable Path tlsCertFile,
            @Nullable Path tlsKeyFile,
            @DefaultValue("false") boolean trustNetwork) {
        RaftLog.@Nullable Certificates certificates() {
            return tlsCaFile == null || tlsCertFile == null || tlsKeyFile == null
                    ? null
                    : new RaftLog.Certificates(tlsCaFile, tlsCertFile, tlsKeyFile);
        }

        /** Whoever reaches the port can state a shape. */
        private void check() {
            long given = Stream.of(tlsCaFile, tlsCertFile, tlsKeyFile)
                    .filter(file -> file != null && Files.isReadable(file))
                    .count();
            require(
                    given == 3 || (tlsCaFile == null && tlsCertFile == null && tlsKeyFile == null),
                    "russet.raft.tls-ca-file, tls-cert-file and tls-key-file: expected three files that can be read");
            require(
                    given == 3
                            || trustNetwork
                            || members.values().stream()
                                    .allMatch(address -> address.matches("(127[.\\d]+|localhost|\\[::1]):\\d+")),
                    "members beyond loopback need russet.raft.tls-ca-file, tls-cert-file and tls-key-file; or, if only they can reach their Raft ports, russet.raft.trust-network=true");
        }
    }

    /** Throws an {@link IllegalArgumentException} that names the property. */
    static Settings from(ServiceProperties properties) {
        Settings settings = properties.bind("russet", Settings.class);
        settings.check();
        return settings;
    }

    @Nullable
    Shape initialShape() {
        return shards == 0 ? null : Shape.of(shards, replicasPerShard);
    }

    RaftLog.Setup raftSetup(int httpPort) {
        int port = raft.port == 0 ? httpPort + RAFT_PORT_OFFSET : raft.port;
        require(port > 0 && port <= 65_535, "russet.raft.port: expected a port from 1 to 65535");
        return raft.members.isEmpty()
                ? new RaftLog.Setup(
                        dataDir, "only", Map.of("only", "127.0.0.1:" + port), raft.snapshotEvery, raft.certificates())
                : new RaftLog.Setup(dataDir, raft.member, raft.members, raft.snapshotEvery, raft.certificates());
    }

    @Override
    public String toString() {
        return "the settings for " + dataDir;
    }

    private void check() {
        require(
                !adminPassword.isEmpty(),
                "set " + AdminJudge.PASSWORD_VARIABLE + " to the password that the user admin is to have");
        require(
                shards >= 0 && shards <= Shape.MAX_SHARDS,
                "russet.shards: expected a number from 0 to " + Shape.MAX_SHARDS);
        require(
                replicasPerShard >= 0 && replicasPerShard <= Shape.MAX_REPLICAS,
                "russet.replicas-per-shard: expected a number from 0 to " + Shape.MAX_REPLICAS);
        require(
                raft.members.isEmpty() || raft.members.containsKey(raft.member),
                "russet.raft.member: expected one of " + raft.members.keySet());
        require(
                raft.snapshotEvery > 0 && raft.snapshotEvery <= 1_000_000,
                "russet.raft.snapshot-every: expected a number from 1 to 1000000");
        require(
                (node.tlsCertFile == null) == (node.tlsKeyFile == null)
                        && (node.tlsCaFile != null || node.tlsCertFile == null),
                "russet.node.tls-cert-file needs tls-key-file and tls-ca-file");
        Map.of(
                        "survey-interval",
                        surveyInterval,
                        "lost-after",
                        lostAfter,
                        "patience",
                        patience,
                        "request-sample",
                        requestSample,
                        "node.timeout",
                        node.timeout)
                .forEach((name, time) -> require(
                        time.compareTo(SHORTEST) >= 0 && time.compareTo(LONGEST) <= 0,
                        "russet." + name + ": expected a time from 100ms to 365d"));
        Map.of("nodes", nodes, "raft.members", List.copyOf(raft.members.values()))
                .forEach((name, addresses) -> {
                    try {
                        addresses.forEach(Addresses::parse);
                    } catch (IllegalArgumentException e) {
                        throw new IllegalArgumentException("russet." + name + ": " + e.getMessage(), e);
                    }
                });
        Stream.concat(zones.values().stream(), hosts.values().stream())
                .flatMap(List::stream)
                .forEach(name -> require(
                        nodes.contains(name), "russet.zones and russet.hosts: '" + name + "' is not in russet.nodes"));
        raft.check();
        kubernetes.check(shards);
    }
}
