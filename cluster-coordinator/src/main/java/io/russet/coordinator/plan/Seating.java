package io.russet.coordinator.plan;

import io.russet.coordinator.model.Node;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * Gives the shards their replicas: as evenly as the nodes allow, then apart from each other, and then with the fewest changes. It is a local
 * search, so a better seating that takes a swap among three shards can be missed.
 */
final class Seating {
    private final List<Team> teams;
    private final List<Node> free;

    private Seating(List<Team> teams, List<Node> candidates) {
        this.teams = teams;
        free = new ArrayList<>(candidates);
    }

    /** Of equally good candidates, it takes the first. */
    static void seat(List<Team> teams, List<Node> candidates, int replicasPerShard) {
        Seating seating = new Seating(teams, candidates);
        for (Team team : teams) {
            candidates.stream().filter(team::isFollowedBy).forEach(node -> seating.add(team, node));
        }
        seating.evenOut(Math.min(candidates.size(), replicasPerShard * teams.size()));
        boolean improved = true;
        while (improved) {
            improved = seating.improve();
        }
    }

    private void evenOut(int seats) {
        List<Team> fullestFirst = new ArrayList<>(teams);
        fullestFirst.sort(Comparator.comparingInt(team -> -team.replicas.size()));
        IntUnaryOperator quota = rank -> seats / teams.size() + (rank < seats % teams.size() ? 1 : 0);
        for (int rank = 0; rank < teams.size(); rank++) {
            Team team = fullestFirst.get(rank);
            while (team.replicas.size() > quota.applyAsInt(rank)) {
                Node worst = Collections.max(
                        team.replicas,
                        Comparator.<Node, Boolean>comparing(
                                        node -> !node.contents().synced())
                                .thenComparingInt(node -> team.closenessTo(node, node)));
                team.replicas.remove(worst);
                free.add(worst);
            }
        }
        for (int rank = 0; rank < teams.size(); rank++) {
            Team team = fullestFirst.get(rank);
            while (team.replicas.size() < quota.applyAsInt(rank)) {
                add(team, Collections.min(free, Comparator.comparingInt(node -> team.closenessTo(node, null))));
            }
        }
    }

    private void add(Team team, Node node) {
        free.remove(node);
        team.replicas.add(node);
    }

    private boolean improve() {
        boolean improved = false;
        for (Team team : teams) {
            for (int seat = 0; seat < team.replicas.size(); seat++) {
                Node node = team.replicas.get(seat);
                improved |=
                        team.closenessTo(node, node) > 0 && (swapWithFree(team, seat) || swapWithSeated(team, seat));
            }
        }
        return improved;
    }

    private boolean swapWithFree(Team team, int seat) {
        Node node = team.replicas.get(seat);
        for (int i = 0; i < free.size(); i++) {
            if (team.closenessTo(free.get(i), node) < team.closenessTo(node, node)) {
                free.set(i, team.replicas.set(seat, free.get(i)));
                return true;
            }
        }
        return false;
    }

    private boolean swapWithSeated(Team team, int seat) {
        Node node = team.replicas.get(seat);
        for (Team other : teams) {
            for (int i = 0; i < other.replicas.size() && !other.equals(team); i++) {
                Node rival = other.replicas.get(i);
                if (team.closenessTo(rival, node) + other.closenessTo(node, rival)
                        < team.closenessTo(node, node) + other.closenessTo(rival, rival)) {
                    other.replicas.set(i, team.replicas.set(seat, rival));
                    return true;
                }
            }
        }
        return false;
    }
}
