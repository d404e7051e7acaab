package io.russet.testkit;

import io.russet.sentinel.view.GroupView;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Judges whether a group serves and could fail over, by what each of its Sentinels sees. */
record Readiness(List<DataServer> nodes, List<SentinelServer> sentinels) {
    /** The first thing that is missing. */
    Optional<String> obstacle(String group) {
        Set<Integer> named = new HashSet<>();
        for (SentinelServer sentinel : sentinels) {
            if (sentinel.isRunning()) {
                Optional<GroupView> view = sentinel.view(group);
                Optional<String> missing = view.isEmpty() ? Optional.of("does not watch it") : missingIn(view.get());
                if (missing.isPresent()) {
                    return Optional.of(sentinel + " " + missing.get());
                }
                named.add(view.orElseThrow().primary().port());
            }
        }
        return named.size() == 1
                ? Optional.empty()
                : Optional.of(named.isEmpty() ? "no Sentinel is running" : "the Sentinels name different primaries");
    }

    private Optional<String> missingIn(GroupView view) {
        if (!view.healthy() || view.state() != GroupView.State.UP) {
            return Optional.of(view.hasQuorum() ? "has it as " + view.state() : "has no quorum");
        }
        for (DataServer node : nodes) {
            if (node.port() == view.primary().port()) {
                if (!node.isRunning() || !isThisLife(view.primary(), node)) {
                    return Optional.of("has yet to replace or accept " + node + " as the primary");
                }
            } else if (node.isRunning() && view.replicas().stream().noneMatch(seen -> follows(seen, node))) {
                return Optional.of("does not see " + node + " follow the primary");
            }
        }
        return sentinels.stream()
                .filter(peer -> peer.isRunning()
                        && view.sentinels().stream().noneMatch(seen -> seen.port() == peer.port() && seen.up()))
                .findFirst()
                .map(peer -> "has not heard from " + peer);
    }

    private static boolean follows(GroupView.Server seen, DataServer node) {
        return isThisLife(seen, node) && seen.up() && seen.linked();
    }

    /** Just after a restart, a Sentinel still holds the report of the life before. */
    private static boolean isThisLife(GroupView.Server seen, DataServer node) {
        return seen.port() == node.port() && node.hasRunId(seen.runId());
    }
}
