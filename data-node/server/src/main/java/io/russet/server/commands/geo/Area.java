package io.russet.server.commands.geo;

import java.util.LinkedHashSet;
import java.util.Set;

/** A circle, or a box with sides along the meridians, that reaches so many meters east and west, and north and south. */
record Area(Place centre, boolean isBox, double acrossMeters, double alongMeters) {
    private static final double HALF_EQUATOR_METERS = 20037726.37;

    /** East and north, in the order that unsorted results have in Redis. */
    private static final int[][] NEIGHBOURS = {
        {0, 0}, {0, 1}, {0, -1}, {1, 0}, {-1, 0}, {1, 1}, {-1, 1}, {1, -1}, {-1, -1}
    };

    /** The distance from the centre, or NaN for a place outside. */
    double metersIfInside(Place place) {
        // The cheap test comes first. For a circle it has a margin, as rounding must not let it decide.
        if (centre.metersNorthOrSouth(place) > (isBox ? alongMeters : alongMeters + 1)) {
            return Double.NaN;
        }
        if (isBox && place.metersTo(new Place(centre.longitude(), place.latitude())) > acrossMeters) {
            return Double.NaN;
        }
        double meters = centre.metersTo(place);
        return isBox || meters <= acrossMeters ? meters : Double.NaN;
    }

    /** Up to nine tiles that cover it. */
    Set<Tile> tiles() {
        double up = alongMeters / Place.EARTH_RADIUS_METERS / Place.RADIANS_PER_DEGREE;
        double widestLatitude = Math.abs(centre.latitude()) + up;
        double aside = acrossMeters
                / Place.EARTH_RADIUS_METERS
                / Math.cos(widestLatitude * Place.RADIANS_PER_DEGREE)
                / Place.RADIANS_PER_DEGREE;
        // An area that reaches over a pole has every longitude.
        aside = widestLatitude >= 90 ? 2 * Place.MAX_LONGITUDE : aside;
        Tile middle = Tile.around(centre, level());
        if (middle.level() > 1
                && !(isWithin(middle.moved(-1, -1).west(), middle.moved(1, 1).east(), centre.longitude(), aside)
                        && isWithin(
                                middle.moved(-1, -1).south(), middle.moved(1, 1).north(), centre.latitude(), up))) {
            middle = Tile.around(centre, widestLatitude >= 90 ? 1 : middle.level() - 1);
        }
        Set<Tile> tiles = new LinkedHashSet<>();
        for (int[] step : NEIGHBOURS) {
            boolean reachesAside = step[0] == 0
                    || (step[0] > 0
                            ? middle.east() <= centre.longitude() + aside
                            : middle.west() >= centre.longitude() - aside);
            boolean reachesUp = step[1] == 0
                    || (step[1] > 0
                            ? middle.north() <= centre.latitude() + up
                            : middle.south() >= centre.latitude() - up);
            if (middle.level() == 1 || (reachesAside && reachesUp)) {
                tiles.add(middle.moved(step[0], step[1]));
            }
        }
        return tiles;
    }

    /** Tiles a few times as wide as the area, and wider towards the poles, where a degree is shorter. */
    private int level() {
        double reach = isBox ? Math.hypot(acrossMeters, alongMeters) : acrossMeters;
        if (reach == 0) {
            return Tile.FINEST;
        }
        int level = -1;
        for (double doubled = reach; doubled < HALF_EQUATOR_METERS; doubled *= 2) {
            level++;
        }
        double latitude = Math.abs(centre.latitude());
        return Math.max(1, Math.min(Tile.FINEST, level - (latitude > 80 ? 2 : latitude > 66 ? 1 : 0)));
    }

    private static boolean isWithin(double low, double high, double middle, double reach) {
        return low <= middle - reach && high >= middle + reach;
    }
}
