package io.russet.server.commands.geo;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.command.Call;
import io.russet.server.command.CommandError;
import io.russet.storage.keyspace.Cell;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The arguments of GEOSEARCH, GEORADIUS and their variants. */
final class GeoQuery {
    private static final Place NOWHERE = new Place(0, 0);

    boolean withDistance;
    boolean withHash;
    boolean withPlace;
    boolean ascending;
    boolean descending;
    boolean takesAny;
    long limit = Long.MAX_VALUE;
    double unitMeters = 1;

    /** The index of the key to store the result in, or 0. */
    int target;

    boolean storesDistance;

    private final Call call;
    private final Cell source;
    private @Nullable Place centre;
    private boolean fromMember;
    private boolean hasShape;
    private boolean isBox;
    private double across;
    private double along;
    private boolean counted;

    private GeoQuery(Call call, Cell source) {
        this.call = call;
        this.source = source;
        source.sortedSet();
    }

    /** The older form, with centre and radius at fixed places. */
    static GeoQuery ofRadius(Call call, Cell source, boolean byMember, boolean mayStore) {
        GeoQuery query = new GeoQuery(call, source);
        int options = byMember ? 5 : 6;
        query.centre = byMember ? query.member(2) : Place.at(call, 2);
        if (source.exists() || !byMember) {
            query.readRadius(options - 2);
        }
        for (int i = options; i < call.count(); i++) {
            if (mayStore && (call.isOption(i, "store", 1) || call.isOption(i, "storedist", 1))) {
                query.storesDistance = call.arg(i).is("storedist");
                query.target = ++i;
            } else {
                i += query.readCommon(i);
            }
        }
        query.requirePlainIfStored("STORE option in GEORADIUS");
        return query.checked();
    }

    static GeoQuery ofSearch(Call call, Cell source, boolean stores) {
        GeoQuery query = new GeoQuery(call, source);
        query.target = stores ? 1 : 0;
        for (int i = stores ? 3 : 2; i < call.count(); i++) {
            i += query.readSearchOption(i);
        }
        query.requirePlainIfStored("GEOSEARCHSTORE");
        if (query.centre == null) {
            throw CommandError.of("exactly one of FROMMEMBER or FROMLONLAT can be specified for " + call.arg(0));
        }
        if (!query.hasShape) {
            throw CommandError.of("exactly one of BYRADIUS and BYBOX can be specified for " + call.arg(0));
        }
        return query.checked();
    }

    Area area() {
        return new Area(Objects.requireNonNull(centre), isBox, across * unitMeters, along * unitMeters);
    }

    /** Returns how many more words the option has. */
    private int readSearchOption(int i) {
        if (target > 0 && call.arg(i).is("storedist")) {
            storesDistance = true;
            return 0;
        } else if (call.isOption(i, "frommember", 1) && (centre == null || fromMember)) {
            centre = member(i + 1);
            fromMember = true;
            return 1;
        } else if (call.isOption(i, "fromlonlat", 2) && !fromMember) {
            centre = Place.at(call, i + 1);
            return 2;
        } else if (call.isOption(i, "byradius", 2) && !isBox) {
            readRadius(i + 1);
            return 2;
        } else if (call.isOption(i, "bybox", 3) && (!hasShape || isBox)) {
            isBox = true;
            setShape(
                    call.doubleAt(i + 1, "need numeric width") / 2,
                    call.doubleAt(i + 2, "need numeric height") / 2,
                    i + 3);
            return 3;
        }
        return readCommon(i);
    }

    private int readCommon(int i) {
        Bytes word = call.arg(i);
        if (call.isOption(i, "count", 1)) {
            limit = call.longAt(i + 1);
            counted = true;
            if (limit <= 0) {
                throw CommandError.of("COUNT must be > 0");
            }
            return 1;
        } else if (word.is("asc") || word.is("desc")) {
            ascending = word.is("asc");
            descending = !ascending;
        } else if (word.is("withdist") || word.is("withhash") || word.is("withcoord") || word.is("any")) {
            withDistance |= word.is("withdist");
            withHash |= word.is("withhash");
            withPlace |= word.is("withcoord");
            takesAny |= word.is("any");
        } else {
            throw CommandError.syntax();
        }
        return 0;
    }

    private void readRadius(int index) {
        double radius = call.doubleAt(index, "need numeric radius");
        setShape(radius, radius, index + 1);
    }

    private void setShape(double acrossUnits, double alongUnits, int unitIndex) {
        if (acrossUnits < 0 || alongUnits < 0) {
            throw CommandError.of(isBox ? "height or width cannot be negative" : "radius cannot be negative");
        }
        unitMeters = Distances.metersPer(call.arg(unitIndex));
        across = acrossUnits;
        along = alongUnits;
        hasShape = true;
    }

    /** With no set to search, any centre will do. */
    private Place member(int index) {
        Place place = source.exists() ? Place.of(source.sortedSet(), call.arg(index)) : NOWHERE;
        if (place == null) {
            throw CommandError.of("could not decode requested zset member");
        }
        return place;
    }

    private void requirePlainIfStored(String name) {
        if (target > 0 && (withDistance || withHash || withPlace)) {
            throw CommandError.of(name + " is not compatible with WITHDIST, WITHHASH and WITHCOORD options");
        }
    }

    private GeoQuery checked() {
        if (takesAny && !counted) {
            throw CommandError.of("the ANY argument requires COUNT argument");
        }
        ascending |= counted && !takesAny && !descending;
        return this;
    }
}
