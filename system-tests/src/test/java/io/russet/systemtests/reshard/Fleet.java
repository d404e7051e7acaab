package io.russet.systemtests.reshard;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.coordinator.app.Coordinator;
import io.russet.protocol.client.Resp;
import io.russet.systemtests.process.CoordinatorApi;
import io.russet.systemtests.process.FreePorts;
import io.russet.testkit.Member;
import io.russet.testkit.RussetNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.springframework.util.FileSystemUtils;
import tools.jackson.databind.JsonNode;

/** Empty nodes in cluster mode and a coordinator, all in this JVM. A failure prints their logs. */
public final class Fleet implements AfterEachCallback {
    public final List<RussetNode> nodes = new ArrayList<>();
    final CoordinatorApi api = new CoordinatorApi(FreePorts.next());
    final List<String> log = new CopyOnWriteArrayList<>();

    private final Map<RussetNode, List<String>> directives = new HashMap<>();
    private final Queue<String> stops = new ConcurrentLinkedQueue<>();
    private final Semaphore stopped = new Semaphore(0);
    private Path directory;
    private Coordinator coordinator;
    private List<String> properties;

    public Fleet add(int count, String... lines) {
        for (int i = 0; i < count; i++) {
            int port = FreePorts.nextWithBus();
            List<String> all =
                    new ArrayList<>(List.of("port " + port, "cluster-enabled yes", "cluster-node-timeout 1000"));
            all.addAll(List.of(lines));
            nodes.add(RussetNode.start(all.toArray(String[]::new)));
            directives.put(nodes.get(nodes.size() - 1), all);
        }
        return this;
    }

    /** The node comes back at its address without its files. */
    void wipe(RussetNode node) {
        node.close();
        nodes.set(nodes.indexOf(node), RussetNode.start(directives.get(node).toArray(String[]::new)));
    }

    /** The properties are under {@code russet}. */
    public CoordinatorApi start(String... more) throws IOException {
        directory = Files.createTempDirectory("russet-coordinator-");
        properties = List.of(more);
        restart();
        return api;
    }

    void restart() throws IOException {
        stop();
        List<String> arguments = Stream.concat(
                        Stream.of(
                                "admin-password=" + CoordinatorApi.PASSWORD,
                                "data-dir=" + directory,
                                "raft.port=" + (api.port() + FreePorts.HTTP_OFFSET),
                                "survey-interval=200ms",
                                nodes.isEmpty()
                                        ? "shards=0"
                                        : "nodes="
                                                + nodes.stream()
                                                        .map(Member::address)
                                                        .collect(Collectors.joining(","))),
                        properties.stream())
                .map(property -> "--russet." + property)
                .collect(Collectors.toCollection(ArrayList::new));
        arguments.add("--server.port=" + api.port());
        coordinator = Coordinator.start(arguments, this::hear);
    }

    public void stop() throws IOException {
        if (coordinator != null) {
            coordinator.close();
            coordinator = null;
        }
    }

    /** Its working thread stands still as it begins a step with the next of these words, which is after it has done the one before. */
    void stopAt(List<String> words) {
        stops.addAll(words);
    }

    void awaitStopAndRestart() throws IOException, InterruptedException {
        assertThat(stopped.tryAcquire(30, TimeUnit.SECONDS))
                .as("a step to " + stops)
                .isTrue();
        restart();
    }

    private void hear(String line) {
        log.add(line);
        if (!stops.isEmpty() && line.contains(stops.peek())) {
            stops.remove();
            stopped.release();
            while (!Thread.currentThread().isInterrupted()) {
                LockSupport.park();
            }
        }
    }

    public JsonNode reach(String shape) {
        return api.awaitSuccess(api.reshape(json(shape)));
    }

    /** Apostrophes stand for quotation marks. */
    static String json(String text) {
        return text.replace('\'', '"');
    }

    /** As the coordinator describes it. */
    JsonNode described(Member node) {
        return api.cluster()
                .at("/actual/nodes")
                .valueStream()
                .filter(each -> each.path("address").asString().equals(node.address()))
                .findFirst()
                .orElseThrow();
    }

    /** By the nodes' own word: of each primary with slots, how many it has and how many replicas. */
    List<String> shards() {
        Member witness = nodes.stream()
                .filter(node -> node.isRunning()
                        && Nodes.call(node, "CLUSTER", "INFO").text().contains("state:ok"))
                .findFirst()
                .orElseThrow();
        List<String> shards = new ArrayList<>();
        for (Resp shard : Nodes.call(witness, "CLUSTER", "SHARDS").items()) {
            List<Resp> bounds = shard.items().get(1).items();
            long slots = IntStream.range(0, bounds.size() / 2)
                    .mapToLong(i ->
                            bounds.get(2 * i + 1).number() - bounds.get(2 * i).number() + 1)
                    .sum();
            shards.add(slots + "+" + (shard.items().get(3).items().size() - 1));
        }
        return shards;
    }

    @Override
    public void afterEach(ExtensionContext context) throws IOException {
        stop();
        if (context.getExecutionException().isPresent()) {
            log.forEach(System.out::println);
            nodes.forEach(node -> System.out.println("--- " + node.address() + "\n" + node.log()));
        }
        nodes.forEach(RussetNode::close);
        if (directory != null) {
            FileSystemUtils.deleteRecursively(directory);
        }
    }
}
