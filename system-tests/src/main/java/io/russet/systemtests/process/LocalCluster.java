package io.russet.systemtests.process;

import io.russet.protocol.bytes.HashSlot;
import io.russet.protocol.client.Resp;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;

/** Nodes in cluster mode, each a process of Russet's or of Redis's. Closing it kills them and deletes their files. */
public final class LocalCluster implements AutoCloseable {
    public static final int TIMEOUT_MS = 1000;

    private final Path directory;
    private final Set<Integer> ports = new HashSet<>();
    private final List<GroupMember> nodes = new CopyOnWriteArrayList<>();

    public LocalCluster(List<ServerCommand> commands) {
        try {
            directory = Files.createTempDirectory("russet-cluster-");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        commands.forEach(command -> nodes.add(new GroupMember("node-" + nodes.size(), command, directory, freePort())));
    }

    /** Starts the nodes, which know nothing of each other yet. */
    public LocalCluster start(String... lines) {
        List<String> all = new ArrayList<>(List.of(
                "cluster-enabled yes",
                "cluster-node-timeout " + TIMEOUT_MS,
                "save \"\"",
                "repl-diskless-sync-delay 0",
                "repl-diskless-load swapdb",
                // Redis shows clients a replica only once its offset has moved.
                "repl-ping-replica-period 1"));
        all.addAll(List.of(lines));
        nodes.forEach(node -> node.configure(all));
        Group.startAll(nodes);
        return this;
    }

    /** The first nodes become primaries with equal ranges of slots, and the rest follow them in turn. Returns once it has settled. */
    public LocalCluster form(int shards) {
        return form(shards, shards);
    }

    /** Like {@link #form(int)}, but with further primaries that have no slots. */
    public LocalCluster form(int shards, int primaries) {
        for (int i = 0; i < nodes.size(); i++) {
            require(node(i).call("CLUSTER", "SET-CONFIG-EPOCH", i + 1));
            if (i < shards) {
                require(node(i).call(
                                "CLUSTER",
                                "ADDSLOTSRANGE",
                                i * HashSlot.COUNT / shards,
                                (i + 1) * HashSlot.COUNT / shards - 1));
            }
        }
        for (int i = 0; i < nodes.size(); i++) {
            for (GroupMember other : nodes.subList(0, i)) {
                require(node(i).call("CLUSTER", "MEET", "127.0.0.1", other.port()));
            }
        }
        awaitSettled();
        for (int i = primaries; i < nodes.size(); i++) {
            require(node(i).call("CLUSTER", "REPLICATE", idOf(node(i % primaries))));
        }
        awaitSettled();
        return this;
    }

    public List<GroupMember> nodes() {
        return List.copyOf(nodes);
    }

    public GroupMember node(int index) {
        return nodes.get(index);
    }

    public static String idOf(GroupMember node) {
        return node.call("CLUSTER", "MYID").text();
    }

    public static boolean isPrimary(GroupMember node) {
        return node.info("replication").text("role").equals("master");
    }

    /** Waits until all nodes that are present serve, know each other, agree on roles and slots, and follow their primaries. */
    public void awaitSettled() {
        awaitSettled(nodes);
    }

    public static void awaitSettled(List<GroupMember> members) {
        Polling.untilClear(
                "the cluster to settle",
                () -> obstacle(members.stream().filter(GroupMember::isPresent).toList()));
    }

    public String log() {
        return nodes.stream().map(node -> "--- " + node + "\n" + node.log()).collect(Collectors.joining());
    }

    @Override
    public void close() {
        nodes.stream()
                .filter(GroupMember::isPresent)
                .forEach(node -> node.handle().destroyForcibly());
        nodes.forEach(GroupMember::close);
        ChildProcess.deleteTree(directory);
    }

    private static Optional<String> obstacle(List<GroupMember> present) {
        Map<GroupMember, Map<String, String>> views = new LinkedHashMap<>();
        Map<String, String> truth = new TreeMap<>();
        for (GroupMember node : present) {
            if (!node.call("CLUSTER", "INFO").text().contains("cluster_state:ok")) {
                return Optional.of(node + " does not serve");
            } else if (!isPrimary(node)
                    && !node.info("replication").text("master_link_status").equals("up")) {
                return Optional.of(node + " has no link to its primary");
            }
            Map<String, String> view = viewOf(node);
            views.put(node, view);
            truth.put(idOf(node), view.getOrDefault(idOf(node), ""));
        }
        return views.entrySet().stream()
                .filter(view -> !view.getValue().equals(truth))
                .map(view -> view.getKey() + " sees " + view.getValue() + " and not " + truth)
                .findFirst();
    }

    /** For each node that has not failed: its flags, primary and slots. */
    private static Map<String, String> viewOf(GroupMember node) {
        Map<String, String> view = new TreeMap<>();
        node.call("CLUSTER", "NODES")
                .text()
                .lines()
                .map(line -> List.of(line.split(" ", -1)))
                .forEach(words -> {
                    if (!words.get(2).matches(".*,fail(,.*)?")) {
                        view.put(
                                words.get(0),
                                words.get(2).replace("myself,", "") + " " + words.get(3) + " " + words.get(7) + " "
                                        + words.stream()
                                                .skip(8)
                                                .filter(word -> !word.startsWith("["))
                                                .toList());
                    }
                });
        return view;
    }

    private static void require(Resp reply) {
        if (reply.isError()) {
            throw new IllegalStateException(reply.toString());
        }
    }

    private int freePort() {
        int port = FreePorts.nextWithBus();
        return ports.add(port) && ports.add(port + FreePorts.HTTP_OFFSET) && ports.add(port + FreePorts.BUS_OFFSET)
                ? port
                : freePort();
    }
}
