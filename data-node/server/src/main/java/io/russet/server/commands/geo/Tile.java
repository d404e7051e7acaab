package io.russet.server.commands.geo;

/**
 * One square of the map when that is cut into 2 to the {@code level} columns and as many rows. A geohash is the bits of
 * column and row in turn, so each tile is one range of the scores, which are the hashes of level 26.
 */
record Tile(long column, long row, int level) {
    static final int FINEST = 26;

    private static final String ALPHABET = "0123456789bcdefghjkmnpqrstuvwxyz";
    private static final int LETTERS = 10;
    private static final long ONE_BITS = Double.doubleToLongBits(1);
    private static final int MANTISSA_BITS = 52;
    private static final long[] MASKS = {
        0x5555555555555555L,
        0x3333333333333333L,
        0x0f0f0f0f0f0f0f0fL,
        0x00ff00ff00ff00ffL,
        0x0000ffff0000ffffL,
        0xffffffffL
    };

    static Tile around(Place place, int level) {
        return new Tile(
                index(place.longitude(), Place.MAX_LONGITUDE, level),
                index(place.latitude(), Place.MAX_LATITUDE, level),
                level);
    }

    static Tile ofScore(double score) {
        long hash = (long) score;
        return new Tile(evenBits(hash >>> 1), evenBits(hash), FINEST);
    }

    /** The common text form, whose map reaches the poles. Its eleventh letter is beyond a score's precision. */
    static String text(Place place) {
        long hash = new Tile(
                        index(place.longitude(), Place.MAX_LONGITUDE, FINEST),
                        index(place.latitude(), 90, FINEST),
                        FINEST)
                .firstScore();
        StringBuilder text = new StringBuilder();
        for (int i = 1; i <= LETTERS; i++) {
            text.append(ALPHABET.charAt((int) (hash >>> (2 * FINEST - 5 * i)) & 31));
        }
        return text.append('0').toString();
    }

    long firstScore() {
        return (spread(column) << 1 | spread(row)) << (2 * (FINEST - level));
    }

    long scoreAfter() {
        return firstScore() + (1L << (2 * (FINEST - level)));
    }

    /** The map wraps around at every edge. */
    Tile moved(int east, int north) {
        long mask = (1L << level) - 1;
        return new Tile(east == 0 ? column : (column + east) & mask, north == 0 ? row : (row + north) & mask, level);
    }

    double west() {
        return edge(column, Place.MAX_LONGITUDE);
    }

    double east() {
        return edge(column + 1, Place.MAX_LONGITUDE);
    }

    double south() {
        return edge(row, Place.MAX_LATITUDE);
    }

    double north() {
        return edge(row + 1, Place.MAX_LATITUDE);
    }

    Place centre() {
        return new Place(
                Math.min(Place.MAX_LONGITUDE, (west() + east()) / 2),
                Math.min(Place.MAX_LATITUDE, (south() + north()) / 2));
    }

    /** The power of two is made from its bits, as {@code Math.scalb} and a division are both slow. */
    private double edge(long index, double max) {
        return -max + index * Double.longBitsToDouble(ONE_BITS - ((long) level << MANTISSA_BITS)) * (2 * max);
    }

    private static long index(double degrees, double max, int level) {
        return (long) Math.scalb((degrees + max) / (2 * max), level);
    }

    private static long spread(long bits) {
        long spread = bits;
        for (int i = MASKS.length - 2; i >= 0; i--) {
            spread = (spread | spread << (1 << i)) & MASKS[i];
        }
        return spread;
    }

    private static long evenBits(long bits) {
        long gathered = bits & MASKS[0];
        for (int i = 1; i < MASKS.length; i++) {
            gathered = (gathered | gathered >>> (1 << (i - 1))) & MASKS[i];
        }
        return gathered;
    }
}
