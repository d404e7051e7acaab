package io.russet.server.commands.geo;

/** A rectangle that scores are tested against without decoding them: a column's bits order alike, spread out or not. */
record Bounds(long west, long east, long south, long north) {
    private static final long ROW_BITS = 0x5555555555555555L;
    private static final long COLUMN_BITS = ROW_BITS << 1 & Long.MAX_VALUE;

    /** One that would cross an edge of the map has no bound in that dimension. */
    static Bounds around(Place centre, double degreesAside, double degreesUp) {
        boolean narrow = Math.abs(centre.longitude()) + degreesAside < Place.MAX_LONGITUDE;
        boolean low = Math.abs(centre.latitude()) + degreesUp < Place.MAX_LATITUDE;
        double aside = narrow ? degreesAside : 0;
        double up = low ? degreesUp : 0;
        long first = score(centre.longitude() - aside, centre.latitude() - up);
        long last = score(centre.longitude() + aside, centre.latitude() + up);
        return new Bounds(
                narrow ? first & COLUMN_BITS : 0,
                narrow ? last & COLUMN_BITS : COLUMN_BITS,
                low ? first & ROW_BITS : 0,
                low ? last & ROW_BITS : ROW_BITS);
    }

    boolean holds(long score) {
        long column = score & COLUMN_BITS;
        long row = score & ROW_BITS;
        return column >= west && column <= east && row >= south && row <= north;
    }

    private static long score(double longitude, double latitude) {
        return Tile.around(new Place(longitude, latitude), Tile.FINEST).firstScore();
    }
}
