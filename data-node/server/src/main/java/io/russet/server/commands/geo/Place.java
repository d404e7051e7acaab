package io.russet.server.commands.geo;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.Doubles;
import io.russet.protocol.resp.ReplyWriter;
import io.russet.server.command.Call;
import io.russet.server.command.CommandError;
import io.russet.storage.zset.SortedSetValue;
import java.math.BigDecimal;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/** A point, in degrees, on a sphere with the radius that Redis takes for the Earth's. */
record Place(double longitude, double latitude) {
    static final double MAX_LONGITUDE = 180;

    /** The edge of the square Mercator map. */
    static final double MAX_LATITUDE = 85.05112878;

    static final double EARTH_RADIUS_METERS = 6372797.560856;
    static final double RADIANS_PER_DEGREE = Math.PI / 180;

    /** Reads two arguments. */
    static Place at(Call call, int index) {
        Place place = new Place(
                call.doubleAt(index, CommandError.NOT_A_FLOAT), call.doubleAt(index + 1, CommandError.NOT_A_FLOAT));
        if (Math.abs(place.longitude) > MAX_LONGITUDE || Math.abs(place.latitude) > MAX_LATITUDE) {
            throw CommandError.of(
                    "invalid longitude,latitude pair " + sixPlaces(place.longitude) + "," + sixPlaces(place.latitude));
        }
        return place;
    }

    /** Null for an absent member. */
    static @Nullable Place of(SortedSetValue set, Bytes member) {
        double score = set.score(member);
        return Double.isNaN(score) ? null : Tile.ofScore(score).centre();
    }

    /** By the haversine formula. */
    double metersTo(Place other) {
        double across = Math.sin((other.longitude * RADIANS_PER_DEGREE - longitude * RADIANS_PER_DEGREE) / 2);
        if (across == 0) {
            return metersNorthOrSouth(other);
        }
        double from = latitude * RADIANS_PER_DEGREE;
        double to = other.latitude * RADIANS_PER_DEGREE;
        double along = Math.sin((to - from) / 2);
        return 2
                * EARTH_RADIUS_METERS
                * arcSine(Math.sqrt(along * along + Math.cos(from) * Math.cos(to) * across * across));
    }

    double metersNorthOrSouth(Place other) {
        return EARTH_RADIUS_METERS * Math.abs(other.latitude * RADIANS_PER_DEGREE - latitude * RADIANS_PER_DEGREE);
    }

    /** With 17 places, less the zeros at the end. */
    void write(ReplyWriter reply) {
        reply.array(2);
        for (double degrees : new double[] {longitude, latitude}) {
            reply.real(Bytes.latin1(new BigDecimal(degrees)
                    .setScale(17, RoundingMode.HALF_EVEN)
                    .stripTrailingZeros()
                    .toPlainString()));
        }
    }

    /** The JDK's takes a third of a search's time. Up to 100 km, five terms of the series are exact to the last bit. */
    private static double arcSine(double x) {
        double square = x * x;
        return x < 0x1p-7
                ? x + x * square * (1.0 / 6 + square * (3.0 / 40 + square * (15.0 / 336 + square * (105.0 / 3456))))
                : Math.asin(x);
    }

    private static String sixPlaces(double value) {
        return Double.isInfinite(value)
                ? Doubles.format(value).toString()
                : (Math.copySign(1, value) < 0 ? "-" : "")
                        + new BigDecimal(Math.abs(value))
                                .setScale(6, RoundingMode.HALF_EVEN)
                                .toPlainString();
    }
}
