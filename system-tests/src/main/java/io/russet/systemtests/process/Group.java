package io.russet.systemtests.process;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Nodes and the Sentinels that watch them, each a process of Russet's or of Redis's. Shape it and its members, and then
 * start it. The first node starts as the primary. Closing it kills all members and deletes their files.
 */
public final class Group implements AutoCloseable {
    public static final String NAME = "mymaster";

    private final Path directory;
    private final Set<Integer> ports = new HashSet<>();
    private final List<GroupMember> nodes = new ArrayList<>();
    private final List<GroupMember> sentinels = new ArrayList<>();
    private int downAfterMs = 1000;
    private boolean discovers;
    private boolean asks;

    public Group(List<ServerCommand> nodeCommands, List<ServerCommand> sentinelCommands) {
        try {
            directory = Files.createTempDirectory("russet-group-");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        nodeCommands.forEach(each -> nodes.add(new GroupMember("node-" + nodes.size(), each, directory, freePort())));
        sentinelCommands.forEach(
                each -> sentinels.add(new GroupMember("sentinel-" + sentinels.size(), each, directory, freePort())));
    }

    public Group downAfter(int ms) {
        downAfterMs = ms;
        return this;
    }

    /** Sentinels are told only of the primary. Otherwise their files name all members, which is quicker. */
    public Group discovering() {
        discovers = true;
        return this;
    }

    /** Nodes are given no role, but their Sentinels' addresses. */
    public Group asking() {
        asks = true;
        return this;
    }

    public Group withNodeLines(String... lines) {
        nodes.forEach(node -> node.with(lines));
        return this;
    }

    public Group withSentinelLines(String... lines) {
        sentinels.forEach(sentinel -> sentinel.with(lines));
        return this;
    }

    /** One that no member has, for RESP or for HTTP. */
    public int freePort() {
        int port = FreePorts.next();
        return ports.add(port) && ports.add(port + FreePorts.HTTP_OFFSET) ? port : freePort();
    }

    /** Returns once it {@linkplain #awaitSettled has settled}. */
    public Group start() {
        nodes.forEach(node -> node.configure(nodeLines(node)));
        sentinels.forEach(sentinel -> sentinel.configure(sentinelLines(sentinel)));
        startAll(nodes);
        if (!asks) {
            // A Redis Sentinel that misses a replica in its first INFO asks again only after ten seconds.
            Polling.untilClear("the first syncs", () -> Settling.ofNodes(nodes, nodes.get(0)));
        }
        startAll(sentinels);
        awaitSettled();
        return this;
    }

    /** Side by side. Returns once all answer. */
    public static void startAll(List<GroupMember> members) {
        members.forEach(GroupMember::spawn);
        members.forEach(GroupMember::awaitAnswer);
    }

    public List<GroupMember> nodes() {
        return List.copyOf(nodes);
    }

    public List<GroupMember> sentinels() {
        return List.copyOf(sentinels);
    }

    public GroupMember node(int index) {
        return nodes.get(index);
    }

    public GroupMember sentinel(int index) {
        return sentinels.get(index);
    }

    /**
     * Waits until the members that are {@linkplain GroupMember#isPresent present} agree on a primary among them, all other
     * nodes follow it, and every Sentinel has seen that. Returns the primary.
     */
    public GroupMember awaitSettled() {
        Settling settling = new Settling(present(nodes), present(sentinels));
        Polling.untilClear("the group to settle", settling::obstacle);
        return settling.primary();
    }

    public String log() {
        return members().map(member -> "--- " + member + "\n" + member.log()).collect(Collectors.joining());
    }

    @Override
    public void close() {
        members()
                .filter(GroupMember::isPresent)
                .forEach(member -> member.handle().destroyForcibly());
        members().forEach(GroupMember::close);
        ChildProcess.deleteTree(directory);
    }

    private Stream<GroupMember> members() {
        return Stream.concat(nodes.stream(), sentinels.stream());
    }

    private List<String> nodeLines(GroupMember node) {
        List<String> lines = new ArrayList<>(List.of(
                "save \"\"",
                "repl-diskless-sync-delay 0",
                "replica-announce-ip " + node.announcedHost(),
                "replica-announce-port " + node.announcedPort()));
        if (asks) {
            lines.add("sentinel-addresses "
                    + sentinels.stream().map(GroupMember::address).collect(Collectors.joining(" ")));
        } else if (!node.equals(nodes.get(0))) {
            lines.add("replicaof " + place(nodes.get(0)));
        }
        return lines;
    }

    private List<String> sentinelLines(GroupMember sentinel) {
        List<String> lines = new ArrayList<>(List.of(
                "sentinel announce-ip " + sentinel.announcedHost(),
                "sentinel announce-port " + sentinel.announcedPort(),
                setting("monitor", place(nodes.get(0)) + " " + (sentinels.size() / 2 + 1)),
                setting("down-after-milliseconds", downAfterMs),
                // After a split vote, the next election comes twice this much later.
                setting("failover-timeout", 5000)));
        if (!discovers) {
            lines.addAll(List.of("sentinel myid " + id(sentinel), setting("leader-epoch", 0)));
            nodes.stream().skip(1).forEach(replica -> lines.add(setting("known-replica", place(replica))));
            sentinels.stream()
                    .filter(peer -> !peer.equals(sentinel))
                    .forEach(peer -> lines.add(setting("known-sentinel", place(peer) + " " + id(peer))));
        }
        return lines;
    }

    private static String setting(String option, Object value) {
        return "sentinel " + option + " " + NAME + " " + value;
    }

    private static String id(GroupMember sentinel) {
        return HexFormat.of().toHexDigits(sentinel.port()).repeat(5);
    }

    private static String place(GroupMember member) {
        return member.announcedHost() + " " + member.announcedPort();
    }

    private static List<GroupMember> present(List<GroupMember> members) {
        return members.stream().filter(GroupMember::isPresent).toList();
    }
}
