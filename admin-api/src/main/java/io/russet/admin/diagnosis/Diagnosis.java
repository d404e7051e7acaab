package io.russet.admin.diagnosis;

import io.russet.admin.diagnosis.Finding.Code;
import io.russet.admin.diagnosis.Finding.Severity;
import io.russet.admin.survey.NodeView;
import io.russet.admin.survey.Picture;
import io.russet.protocol.client.Info;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import tools.jackson.databind.JsonNode;

/** Examines one picture. */
public final class Diagnosis {
    private static final long LAG_BYTES = 8 << 20;
    private static final double FULL = 0.9;
    private static final double HOT_FACTOR = 2;
    private static final double HOT_PER_SECOND = 500;

    private final Picture picture;
    private final ToDoubleFunction<String> requestsPerSecond;
    private final List<NodeView> owners;
    private final List<Finding> findings = new ArrayList<>();

    private Diagnosis(Picture picture, ToDoubleFunction<String> requestsPerSecond) {
        this.picture = picture;
        this.requestsPerSecond = requestsPerSecond;
        owners = picture.owners().toList();
    }

    /** Worst first. */
    public static List<Finding> of(Picture picture, ToDoubleFunction<String> requestsPerSecond) {
        Diagnosis diagnosis = new Diagnosis(picture, requestsPerSecond);
        picture.nodes().forEach(diagnosis::examine);
        diagnosis.examineSentinels();
        if (picture.mode() == Picture.Mode.CLUSTER) {
            diagnosis.examineSlots();
            diagnosis.examineLoad();
        }
        diagnosis.examinePasswords();
        return diagnosis.findings.stream()
                .sorted(Comparator.comparing(Finding::severity).thenComparing(Finding::code))
                .toList();
    }

    private void examine(NodeView node) {
        if (!node.up()) {
            add(
                    owners.contains(node),
                    Code.NODE_DOWN,
                    node,
                    "cannot be used, as " + node.error(),
                    "Check that it runs and can be reached, and that russet.node has its password. Its log may say why it has stopped.");
            return;
        }
        Info info = picture.readingOf(node).info();
        examineCopies(node, info);
        examineFiles(node, info);
        // A node that may evict any key is meant to be full.
        boolean cache =
                info.number("maxmemory") > 0 && info.text("maxmemory_policy").startsWith("allkeys");
        if (!cache && node.limitBytes() > 0 && node.usedBytes() >= FULL * node.limitBytes()) {
            add(
                    node.usedBytes() >= node.limitBytes(),
                    Code.MEMORY,
                    node,
                    "uses " + 100 * node.usedBytes() / node.limitBytes() + "% of the memory that it may",
                    "At the limit it refuses writes, or evicts keys that have a deadline. Raise maxmemory, add a shard, delete big keys, or for a cache set an allkeys maxmemory-policy.");
        }
    }

    private void examineCopies(NodeView node, Info info) {
        if (owners.contains(node)
                && picture.nodes().stream()
                        .noneMatch(other -> other.linked() && node.id().equals(other.primary()))) {
            add(
                    false,
                    Code.NO_REPLICA,
                    node,
                    "is a primary without a replica that is in step",
                    "If it fails, nothing can take over. "
                            + (node.clusterId() == null
                                    ? "Start a node with replicaof pointing at it."
                                    : "Add a node, and state a shape with replicas."));
        } else if (node.primary() != null && !node.linked()) {
            boolean syncing = info.number("master_sync_in_progress") == 1;
            add(
                    false,
                    Code.LINK_DOWN,
                    node,
                    (syncing ? "is still syncing from " : "has no link to its primary ") + node.primary(),
                    syncing
                            ? "Wait: it cannot take over until it has finished."
                            : "Its data is getting old. Check the primary, the network between them, and masterauth.");
        } else if (node.lagBytes() != null && node.lagBytes() > LAG_BYTES) {
            add(
                    false,
                    Code.LAG,
                    node,
                    "is " + (node.lagBytes() >> 20) + " MB behind " + node.primary(),
                    "A failover would lose those writes. Look for slow commands on it, and at its CPU and network.");
        }
    }

    private void examineFiles(NodeView node, Info info) {
        Map.of(
                        "rdb_last_bgsave_status",
                        "save its RDB file",
                        "aof_last_write_status",
                        "write its append-only file",
                        "aof_last_bgrewrite_status",
                        "rewrite its append-only file")
                .forEach((field, task) -> {
                    if (info.text(field).equals("err")) {
                        add(
                                !field.contains("rewrite"),
                                Code.SAVE_FAILING,
                                node,
                                "has failed to " + task,
                                "It may be refusing writes. Check the free space and permissions of its dir; its log has the cause. Then have it write the file again.");
                    }
                });
    }

    private void examineSentinels() {
        if (picture.lacksSentinels()) {
            findings.add(
                    new Finding(
                            Severity.CRITICAL,
                            Code.NO_QUORUM,
                            List.of(),
                            "No Sentinel answers",
                            "If they are down, no failover can happen. Start them, or check russet.sentinels and russet.sentinel.password."));
            return;
        }
        for (JsonNode group : picture.groups()) {
            List<String> down = group.path("sentinels")
                    .valueStream()
                    .filter(each -> !each.path("up").asBoolean(false))
                    .map(Picture::addressOf)
                    .toList();
            String name = group.path("name").asString("");
            if (!group.path("hasQuorum").asBoolean(false)) {
                findings.add(new Finding(
                        Severity.CRITICAL,
                        Code.NO_QUORUM,
                        List.of(),
                        "Too few Sentinels of " + name + " answer to agree on a failover",
                        down.isEmpty()
                                ? "Add Sentinels, or lower the group's quorum."
                                : "Start or replace " + String.join(", ", down) + "."));
            } else if (!down.isEmpty()) {
                findings.add(new Finding(
                        Severity.WARNING,
                        Code.SENTINEL_DOWN,
                        List.of(),
                        "Not all Sentinels of " + name + " answer",
                        "Start or replace " + String.join(", ", down) + ", before the quorum is lost."));
            }
        }
    }

    private void examineSlots() {
        List<String> down =
                owners.stream().filter(node -> !node.up()).map(NodeView::id).toList();
        if (!owners.isEmpty() && 2 * down.size() >= owners.size()) {
            findings.add(
                    new Finding(
                            Severity.CRITICAL,
                            Code.NO_QUORUM,
                            down,
                            "Only " + (owners.size() - down.size()) + " of " + owners.size()
                                    + " primaries answer, too few to elect a replica",
                            "Bring the others back. If they are gone for good, send a replica of each CLUSTER FAILOVER TAKEOVER."));
        }
        if (!picture.unownedSlots().isEmpty()) {
            findings.add(new Finding(
                    Severity.CRITICAL,
                    Code.UNOWNED_SLOTS,
                    List.of(),
                    picture.unownedSlots().size() + " slots have no owner",
                    "Their keys cannot be served. State the cluster's shape, which gives them out empty."));
        }
        picture.nodes().stream()
                .filter(node -> !node.openSlots().isEmpty())
                .forEach(
                        node -> add(
                                false,
                                Code.OPEN_SLOTS,
                                node,
                                "has the slots " + node.openSlots() + " open",
                                "Unless a tool is moving them now, state the cluster's shape again, or run redis-cli --cluster fix."));
    }

    private void examineLoad() {
        double total =
                owners.stream().map(NodeView::id).mapToDouble(requestsPerSecond).sum();
        for (NodeView node : owners) {
            double own = requestsPerSecond.applyAsDouble(node.id());
            if (node.up()
                    && owners.size() > 1
                    && own >= HOT_PER_SECOND
                    && own > HOT_FACTOR * (total - own) / (owners.size() - 1)) {
                add(
                        false,
                        Code.HOT_SHARD,
                        node,
                        "serves " + Math.round(100 * own / total) + "% of the requests to " + owners.size() + " shards",
                        "Look at its hot keys, which clients can cache. If there are none, state the shape with balanceBy REQUESTS.");
            }
        }
    }

    private void examinePasswords() {
        List<String> open = picture.nodes().stream()
                .filter(node -> node.up() && picture.readingOf(node).open())
                .map(NodeView::id)
                .toList();
        if (!open.isEmpty()) {
            findings.add(
                    new Finding(
                            Severity.WARNING,
                            Code.NO_PASSWORD,
                            open,
                            (open.size() == 1 ? open.get(0) + " needs" : open.size() + " nodes need") + " no password",
                            "Whoever reaches the port can read and delete everything. Give the default user a password, and give that to clients, replicas and this service."));
        }
    }

    private void add(boolean critical, Code code, NodeView node, String predicate, String advice) {
        findings.add(new Finding(
                critical ? Severity.CRITICAL : Severity.WARNING,
                code,
                List.of(node.id()),
                node.id() + " " + predicate,
                advice));
    }
}
