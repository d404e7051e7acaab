package io.russet.server.commands.geo;

import static io.russet.server.command.KeyUse.READ;
import static io.russet.server.command.KeyUse.UPDATE;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.Integers;
import io.russet.server.changes.Effect;
import io.russet.server.command.Arguments;
import io.russet.server.command.Call;
import io.russet.server.command.Category;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declarations;
import io.russet.server.commands.zset.SortedSetCommands;
import io.russet.storage.zset.SortedSetValue;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Adding places, and asking about them by name. */
public final class GeoCommands {
    private GeoCommands() {}

    public static void declare(CommandTable table) {
        Declarations geo = table.group(Category.GEO);
        geo.command("geoadd", -5, UPDATE.at(1)).grows().runs(GeoCommands::add);
        geo.command("geodist", -4, READ.at(1)).runs(GeoCommands::distance);
        geo.command("geopos", -2, READ.at(1))
                .runs(call -> each(call, place -> place.write(call.reply()), call.reply()::nilArray));
        geo.command("geohash", -2, READ.at(1))
                .runs(call -> each(call, place -> call.reply().bulk(Tile.text(place)), call.reply()::nil));
    }

    /** It is a ZADD of the places' hashes, and travels as that. */
    private static void add(Call call) {
        int first = 2;
        while (first < call.count()
                && (call.arg(first).is("nx")
                        || call.arg(first).is("xx")
                        || call.arg(first).is("ch"))) {
            first++;
        }
        List<Bytes> options = call.args(2, first);
        if ((call.count() - first) % 3 != 0
                || (options.stream().anyMatch(word -> word.is("nx"))
                        && options.stream().anyMatch(word -> word.is("xx")))) {
            throw CommandError.syntax();
        }
        List<Bytes> request = Effect.of("ZADD", Arguments.copyOf(call.args(1, first)));
        for (int i = first; i < call.count(); i += 3) {
            request.add(
                    Integers.format(Tile.around(Place.at(call, i), Tile.FINEST).firstScore()));
            request.add(call.arg(i + 2).copy());
        }
        call.restate(request, SortedSetCommands::add);
    }

    private static void distance(Call call) {
        if (call.count() > 5) {
            throw CommandError.syntax();
        }
        double unit = call.count() == 5 ? Distances.metersPer(call.arg(4)) : 1;
        SortedSetValue set = call.read(1).sortedSet();
        Place from = Place.of(set, call.arg(2));
        Place to = Place.of(set, call.arg(3));
        call.reply()
                .bulkOrNil(
                        from == null || to == null ? null : Bytes.latin1(Distances.format(from.metersTo(to) / unit)));
    }

    private static void each(Call call, Consumer<Place> ifPresent, Runnable ifAbsent) {
        SortedSetValue set = call.read(1).sortedSet();
        call.reply().array(call.count() - 2L);
        for (Bytes member : call.argsFrom(2)) {
            Optional.ofNullable(Place.of(set, member)).ifPresentOrElse(ifPresent, ifAbsent);
        }
    }
}
