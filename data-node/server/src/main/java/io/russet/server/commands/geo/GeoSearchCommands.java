package io.russet.server.commands.geo;

import static io.russet.server.command.KeyUse.OVERWRITE;
import static io.russet.server.command.KeyUse.READ;

import io.russet.protocol.resp.ReplyWriter;
import io.russet.server.changes.KeyCommandList;
import io.russet.server.command.Call;
import io.russet.server.command.Category;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declarations;
import io.russet.server.command.KeySpec;
import io.russet.server.command.KeyUse;
import io.russet.server.commands.common.KeyChanges;
import io.russet.server.commands.geo.Search.Found;
import io.russet.server.pubsub.KeyEvent;
import io.russet.storage.keyspace.Cell;
import java.util.List;

/** Finding the places in an area. */
public final class GeoSearchCommands {
    private GeoSearchCommands() {}

    public static void declare(CommandTable table) {
        Declarations geo = table.group(Category.GEO);
        geo.command("geosearch", -7, READ.at(1)).runs(call -> search(call, 1));
        geo.command("geosearchstore", -8, OVERWRITE.at(1), READ.at(2)).grows().runs(call -> search(call, 2));
        declareRadius(geo, "georadius", 6, false);
        declareRadius(geo, "georadiusbymember", 5, true);
    }

    private static void declareRadius(Declarations geo, String name, int words, boolean byMember) {
        geo.command(
                        name,
                        -words,
                        READ.at(1),
                        new KeySpec.Keyword(KeyUse.OVERWRITE, "store", words),
                        new KeySpec.Keyword(KeyUse.OVERWRITE, "storedist", words))
                .grows()
                .runs(call -> searchRadius(call, byMember, true));
        geo.command(name + "_ro", -words, READ.at(1)).runs(call -> searchRadius(call, byMember, false));
    }

    private static void search(Call call, int sourceIndex) {
        Cell source = call.read(sourceIndex);
        answer(call, source, GeoQuery.ofSearch(call, source, sourceIndex == 2), KeyEvent.GEOSEARCHSTORE);
    }

    private static void searchRadius(Call call, boolean byMember, boolean mayStore) {
        Cell source = call.read(1);
        answer(call, source, GeoQuery.ofRadius(call, source, byMember, mayStore), KeyEvent.GEORADIUSSTORE);
    }

    private static void answer(Call call, Cell source, GeoQuery query, KeyEvent storeEvent) {
        List<Found> chosen = new Search(source.sortedSet(), query).run();
        if (query.target > 0) {
            store(call, chosen, query, storeEvent);
        } else {
            call.reply().array(chosen.size());
            chosen.forEach(one -> write(call.reply(), one, query));
        }
    }

    /** The result travels whole, as another machine may round a sine differently. */
    private static void store(Call call, List<Found> found, GeoQuery query, KeyEvent event) {
        Cell result = call.keyspace().scratch();
        found.forEach(one -> result.sortedSet()
                .put(one.member(), query.storesDistance ? one.meters() / query.unitMeters : one.score()));
        call.replicateAs("DEL", call.arg(query.target));
        if (call.isReplicating()) {
            KeyCommandList commands = new KeyCommandList(call.arg(query.target), call::replicateAs);
            result.sortedSet()
                    .forEach(
                            member -> commands.scored(member, result.sortedSet().visitedScore()));
            commands.flush();
        }
        KeyChanges.store(call, query.target, result, found.size(), event);
    }

    private static void write(ReplyWriter reply, Found found, GeoQuery query) {
        int extras = (query.withDistance ? 1 : 0) + (query.withHash ? 1 : 0) + (query.withPlace ? 1 : 0);
        if (extras > 0) {
            reply.array(1L + extras);
        }
        reply.bulk(found.member());
        if (query.withDistance) {
            reply.bulk(Distances.format(found.meters() / query.unitMeters));
        }
        if (query.withHash) {
            reply.integer((long) found.score());
        }
        if (query.withPlace) {
            Tile.ofScore(found.score()).centre().write(reply);
        }
    }
}
