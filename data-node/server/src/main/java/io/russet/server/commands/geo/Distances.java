package io.russet.server.commands.geo;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.command.CommandError;

/** Units of length, and the text of a distance. */
final class Distances {
    private static final int SCALE = 10_000;

    private Distances() {}

    static double metersPer(Bytes unit) {
        double meters = unit.is("m") ? 1 : unit.is("km") ? 1000 : unit.is("ft") ? 0.3048 : unit.is("mi") ? 1609.34 : 0;
        if (meters == 0) {
            throw CommandError.of("unsupported unit provided. please use M, KM, FT, MI");
        }
        return meters;
    }

    /** With four places. */
    static String format(double distance) {
        long scaled = (long) Math.rint(distance * SCALE);
        return scaled / SCALE + "." + Long.toString(SCALE + scaled % SCALE).substring(1);
    }
}
