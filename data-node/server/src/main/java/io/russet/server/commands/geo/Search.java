package io.russet.server.commands.geo;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.zset.SortedSetValue;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * One walk over the tiles that cover a query's area. If only the nearest few are wanted, it keeps just those, and passes over
 * the places that are plainly further off.
 */
final class Search {
    private static final Comparator<Found> NEAREST_FIRST = (a, b) -> Double.compare(a.meters, b.meters);

    private final SortedSetValue set;
    private final GeoQuery query;
    private final Area area;
    private final List<Found> found = new ArrayList<>();

    private Bounds near;
    private double cutoffMeters = Double.POSITIVE_INFINITY;

    record Found(Bytes member, double score, double meters) {}

    Search(SortedSetValue set, GeoQuery query) {
        this.set = set;
        this.query = query;
        area = query.area();
        near = area.bounds();
    }

    List<Found> run() {
        for (Tile tile : area.tiles()) {
            long first = set.countBelow((double) tile.firstScore(), false);
            double after = (double) tile.scoreAfter();
            set.walk(first, wantsMore() ? set.size() - first : 0, false, member -> {
                double score = set.visitedScore();
                if (score < after && near.holds((long) score)) {
                    consider(member, score);
                }
                return score < after && wantsMore();
            });
        }
        keepBest();
        return found;
    }

    private boolean wantsMore() {
        return !query.takesAny || found.size() < query.limit;
    }

    private void consider(Bytes member, double score) {
        double meters = area.metersIfInside(Tile.ofScore(score).centre());
        if (meters < cutoffMeters) {
            found.add(new Found(member.copy(), score, meters));
            if (query.ascending && found.size() / 2 >= query.limit) {
                keepBest();
                cutoffMeters = found.get(found.size() - 1).meters;
                near = area.circle(cutoffMeters).bounds();
            }
        }
    }

    private void keepBest() {
        if (query.ascending || query.descending) {
            found.sort(query.ascending ? NEAREST_FIRST : NEAREST_FIRST.reversed());
        }
        found.subList((int) Math.min(query.limit, found.size()), found.size()).clear();
    }
}
