package io.russet.systemtests.process;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Asks the members of a group whether they have come to rest. Each method returns the first thing that is amiss. */
final class Settling {
    private final List<GroupMember> nodes;
    private final List<GroupMember> sentinels;
    private @Nullable GroupMember primary;

    Settling(List<GroupMember> nodes, List<GroupMember> sentinels) {
        this.nodes = nodes;
        this.sentinels = sentinels;
    }

    /** As of the last look that found nothing amiss. */
    GroupMember primary() {
        return requireNonNull(primary);
    }

    Optional<String> obstacle() {
        Report first = Report.ofPrimary(sentinels.get(0));
        GroupMember named = nodes.stream().filter(first::isAbout).findFirst().orElse(null);
        if (named == null) {
            return Optional.of(sentinels.get(0) + " names " + first);
        }
        primary = named;
        return ofNodes(nodes, named)
                .or(() -> sentinels.stream()
                        .flatMap(sentinel -> ofSentinel(sentinel, named).map(what -> sentinel + " " + what).stream())
                        .findFirst());
    }

    static Optional<String> ofNodes(List<GroupMember> nodes, GroupMember primary) {
        for (GroupMember node : nodes) {
            Map<String, String> fields = node.info("replication").fields();
            boolean inPlace = node.equals(primary)
                    ? "master".equals(fields.get("role"))
                            && !"asking".equals(fields.get("supervision_state"))
                            && !"1".equals(fields.get("supervision_fenced"))
                    : "up".equals(fields.get("master_link_status"))
                            && primary.address().equals(fields.get("master_host") + ":" + fields.get("master_port"));
            if (!inPlace) {
                return Optional.of("the primary is " + primary + ", but " + node + " reports " + fields);
            }
        }
        return Optional.empty();
    }

    private Optional<String> ofSentinel(GroupMember sentinel, GroupMember named) {
        Report seen = Report.ofPrimary(sentinel);
        if (!isCurrent(seen, named, "master")) {
            return Optional.of("has as its primary " + seen);
        }
        List<Report> replicas = Report.ofReplicas(sentinel);
        for (GroupMember node : nodes) {
            if (!node.equals(named)
                    && replicas.stream()
                            .noneMatch(each -> isCurrent(each, node, "slave")
                                    && each.text("master-link-status").equals("ok"))) {
                return Optional.of("misses " + node + " among " + replicas);
            }
        }
        List<Report> peers = Report.ofSentinels(sentinel);
        for (GroupMember peer : sentinels) {
            if (!peer.equals(sentinel)
                    && peers.stream()
                            .noneMatch(
                                    each -> each.isAbout(peer) && each.flags().equals("sentinel"))) {
                return Optional.of("misses " + peer + " among " + peers);
            }
        }
        return Optional.empty();
    }

    private static boolean isCurrent(Report report, GroupMember node, String flags) {
        return report.isAbout(node)
                && report.flags().equals(flags)
                && report.text("runid").equals(node.info("server").text("run_id"));
    }
}
