package io.russet.server.commands.geo;

import java.util.LinkedHashSet;
import java.util.Set;

/** A circle, or a box with sides along the meridians, that reaches so many meters east and west, and north and south. */
final class Area {
    private static final double HALF_EQUATOR_METERS = 20037726.37;
    private static final double MARGIN_DEGREES = 1e-5;

    /** East and north, in the order that unsorted results have in Redis. */
    private static final int[][] NEIGHBOURS = {
        {0, 0}, {0, 1}, {0, -1}, {1, 0}, {-1, 0}, {1, 1}, {-1, 1}, {1, -1}, {-1, -1}
    };

    private final Place centre;
    private final boolean isBox;
    private final double acrossMeters;
    private final double alongMeters;

    /** How many degrees it reaches north and south. */
    private final double up;

    /** The same east and west. An area that reaches over a pole has every longitude. */
    private final double aside;

    Area(Place centre, boolean isBox, double acrossMeters, double alongMeters) {
        this.centre = centre;
        this.isBox = isBox;
        this.acrossMeters = acrossMeters;
        this.alongMeters = alongMeters;
        up = alongMeters / Place.EARTH_RADIUS_METERS / Place.RADIANS_PER_DEGREE;
        aside = reachesPole()
                ? 2 * Place.MAX_LONGITUDE
                : acrossMeters
                        / Place.EARTH_RADIUS_METERS
                        / Math.cos(widestLatitude() * Place.RADIANS_PER_DEGREE)
                        / Place.RADIANS_PER_DEGREE;
    }

    /** A circle around the same centre. */
    Area circle(double meters) {
        return new Area(centre, false, meters, meters);
    }

    /** A rectangle that holds it, with a margin so that rounding decides nothing. */
    Bounds bounds() {
        return Bounds.around(centre, isBox ? 2 * Place.MAX_LONGITUDE : aside + MARGIN_DEGREES, up + MARGIN_DEGREES);
    }

    /** The distance from the centre, or NaN for a place outside. */
    double metersIfInside(Place place) {
        if (isBox && centre.metersNorthOrSouth(place) > alongMeters) {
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
        Tile middle = Tile.around(centre, level());
        if (middle.level() > 1
                && !(isWithin(middle.moved(-1, -1).west(), middle.moved(1, 1).east(), centre.longitude(), aside)
                        && isWithin(
                                middle.moved(-1, -1).south(), middle.moved(1, 1).north(), centre.latitude(), up))) {
            middle = Tile.around(centre, reachesPole() ? 1 : middle.level() - 1);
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

    private double widestLatitude() {
        return Math.abs(centre.latitude()) + up;
    }

    private boolean reachesPole() {
        return widestLatitude() >= 90;
    }

    private static boolean isWithin(double low, double high, double middle, double reach) {
        return low <= middle - reach && high >= middle + reach;
    }
}
