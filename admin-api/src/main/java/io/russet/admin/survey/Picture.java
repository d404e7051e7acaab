package io.russet.admin.survey;

import static java.util.Objects.requireNonNull;

import io.russet.admin.peers.Missing;
import io.russet.protocol.bytes.SlotSet;
import io.russet.protocol.client.Addresses;
import io.russet.protocol.client.Info;
import io.russet.protocol.client.View;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The deployment at one moment. A node that is known under several addresses is in it once, under the first. */
public final class Picture {
    /** The name under which they are missing. */
    public static final String SENTINELS = "the Sentinels";

    private final Instant time;
    private final List<JsonNode> groups;
    private final List<Missing> missing;
    private final Map<String, Reading> readings = new LinkedHashMap<>();
    private final Map<String, String> ids = new HashMap<>();

    /** By id, from the first member of a cluster that has answered. */
    private final Map<String, View.Line> lines = new HashMap<>();

    private final List<NodeView> nodes;

    /** What keeps it available. */
    public enum Mode {
        STANDALONE,
        SENTINEL,
        CLUSTER
    }

    /** The groups are as a Sentinel's routes give them. */
    public Picture(Instant time, List<Reading> all, List<JsonNode> groups, List<Missing> others) {
        this.time = time;
        this.groups = groups;
        Map<String, String> byProcess = new HashMap<>();
        for (Reading reading : all) {
            String process = reading.info().text("run_id");
            String id = process.isEmpty() ? reading.id() : byProcess.computeIfAbsent(process, unused -> reading.id());
            ids.put(reading.id(), id);
            readings.putIfAbsent(id, reading);
        }
        views().forEach(view ->
                view.lines().values().forEach(line -> lines.putIfAbsent(idOf(Reading.addressOf(line)), line)));
        nodes = readings.values().stream().map(this::describe).toList();
        missing = Stream.concat(
                        nodes.stream()
                                .filter(node -> !node.up())
                                .map(node -> new Missing(node.id(), requireNonNull(node.error()))),
                        others.stream())
                .toList();
    }

    public Instant time() {
        return time;
    }

    public List<NodeView> nodes() {
        return nodes;
    }

    /** The last that a Sentinel has given. */
    public List<JsonNode> groups() {
        return groups;
    }

    public List<Missing> missing() {
        return missing;
    }

    public boolean lacksSentinels() {
        return missing.stream().anyMatch(each -> each.name().equals(SENTINELS));
    }

    public Mode mode() {
        return readings.values().stream().anyMatch(reading -> reading.view() != null)
                ? Mode.CLUSTER
                : groups.isEmpty() && !lacksSentinels() ? Mode.STANDALONE : Mode.SENTINEL;
    }

    public Optional<NodeView> find(@Nullable String id) {
        return nodes.stream().filter(node -> node.id().equals(id)).findFirst();
    }

    public Reading readingOf(NodeView node) {
        return requireNonNull(readings.get(node.id()));
    }

    public String idOf(String address) {
        return ids.getOrDefault(address, address);
    }

    /** The primaries whose keys are the deployment's, up or not. */
    public Stream<NodeView> owners() {
        boolean sharded = mode() == Mode.CLUSTER;
        return nodes.stream()
                .filter(node -> sharded
                        ? node.slotCount() > 0
                        : node.group() == null
                                ? node.role() != NodeView.Role.REPLICA
                                : groups.stream()
                                        .anyMatch(group ->
                                                idOf(group.path("primary")).equals(node.id())));
    }

    /** Empty outside a cluster. */
    public SlotSet unownedSlots() {
        return mode() == Mode.CLUSTER
                ? nodes.stream().map(node -> SlotSet.parse(node.slots())).reduce(SlotSet.ALL, SlotSet::minus)
                : SlotSet.NONE;
    }

    public SlotSet openSlots() {
        return nodes.stream().map(node -> SlotSet.parse(node.openSlots())).reduce(SlotSet.NONE, SlotSet::plus);
    }

    /** Whether that address is silent, and its cluster has forgotten its node or knows it at another. */
    boolean isSuperseded(String address) {
        return readings.containsKey(address) && isSuperseded(readings.get(address));
    }

    List<String> leads() {
        return Stream.concat(
                        readings.values().stream().filter(Reading::isFresh).flatMap(Reading::leads),
                        groups.stream().flatMap(Picture::serversOf).map(Picture::addressOf))
                .flatMap(address -> Stream.of(address, idOf(address)))
                .distinct()
                .toList();
    }

    private Stream<View> views() {
        return readings.values().stream()
                .filter(Reading::isFresh)
                .flatMap(reading -> Stream.ofNullable(reading.view()));
    }

    private NodeView describe(Reading reading) {
        Info info = reading.info();
        View view = reading.isFresh() ? reading.view() : null;
        View.Line line = view != null ? view.me() : lineOfSilent(reading);
        JsonNode group = groups.stream()
                .filter(each -> serversOf(each).anyMatch(server -> idOf(server).equals(reading.id())))
                .findFirst()
                .orElse(null);
        String primary = isSuperseded(reading) ? null : primaryOf(reading, line, group);
        boolean linked = reading.isFresh() && primary != null && info.isSynced();
        Reading ahead = linked ? readings.get(primary) : null;
        SlotSet slots = line == null ? SlotSet.NONE : line.slots();
        return new NodeView(
                reading.id(),
                reading.isFresh(),
                reading.error(),
                primary != null
                        ? NodeView.Role.REPLICA
                        : line != null || group != null || (info.isPrimary() && !isSuperseded(reading))
                                ? NodeView.Role.PRIMARY
                                : NodeView.Role.UNKNOWN,
                primary,
                linked,
                ahead == null || !ahead.isFresh()
                        ? null
                        : Math.max(0, ahead.info().number("master_repl_offset") - info.number("master_repl_offset")),
                group == null ? null : group.path("name").asString(""),
                line == null ? null : line.id(),
                slots.text(),
                slots.size(),
                view == null ? "" : view.openSlots().text(),
                versionOf(info),
                info.number("loading") == 1,
                info.keys(),
                info.number("used_memory"),
                info.memoryLimitBytes(),
                info.number("connected_clients"),
                info.number("uptime_in_seconds"));
    }

    /** What it has last said of itself counts only while no member of its cluster answers. */
    private View.@Nullable Line lineOfSilent(Reading reading) {
        return reading.view() == null || lines.size() > 1
                ? lines.get(reading.id())
                : reading.view().me();
    }

    /** Its cluster has forgotten it, or knows it at another address. */
    private boolean isSuperseded(Reading reading) {
        return !reading.isFresh() && reading.view() != null && lineOfSilent(reading) == null;
    }

    private @Nullable String primaryOf(Reading reading, View.@Nullable Line line, @Nullable JsonNode group) {
        if (!reading.isFresh() && line != null) {
            return line.primaryId() == null
                    ? null
                    : lines.entrySet().stream()
                            .filter(each -> each.getValue().id().equals(line.primaryId()))
                            .map(Map.Entry::getKey)
                            .findFirst()
                            .orElse(line.primaryId());
        } else if (!reading.isFresh() && group != null) {
            return idOf(group.path("primary")).equals(reading.id()) ? null : idOf(group.path("primary"));
        }
        String address = reading.primaryAddress();
        return address == null ? null : idOf(address);
    }

    private static String versionOf(Info info) {
        return Stream.of("Russet", "Valkey", "Redis")
                .map(product -> product + " " + info.text(product.toLowerCase(Locale.ROOT) + "_version"))
                .filter(version -> !version.endsWith(" "))
                .findFirst()
                .orElse("");
    }

    private String idOf(JsonNode server) {
        return idOf(addressOf(server));
    }

    private static Stream<JsonNode> serversOf(JsonNode group) {
        return Stream.concat(
                Stream.of(group.path("primary")), group.path("replicas").valueStream());
    }

    public static String addressOf(JsonNode server) {
        return Addresses.of(
                server.path("host").asString(""), server.path("port").asInt(0));
    }
}
