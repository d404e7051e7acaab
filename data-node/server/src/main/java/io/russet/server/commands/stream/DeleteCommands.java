package io.russet.server.commands.stream;

import static io.russet.server.command.KeyUse.DELETE;
import static io.russet.server.command.KeyUse.UPDATE;

import io.russet.server.changes.Effect;
import io.russet.server.command.Call;
import io.russet.server.command.Category;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declarations;
import io.russet.server.pubsub.KeyEvent;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.stream.Group;
import io.russet.storage.stream.StreamId;
import io.russet.storage.stream.StreamValue;
import java.util.ArrayList;
import java.util.List;

/** Deleting entries by id, and acknowledging them. The newer commands travel as XACK and XDEL. */
public final class DeleteCommands {
    private static final int NOT_FOUND = -1;
    private static final int DELETED = 1;
    private static final int STILL_NEEDED = 2;

    /** What a deletion does about the groups: nothing, acknowledge the entry in all, or wait until all have. */
    private enum Policy {
        KEEPREF,
        DELREF,
        ACKED
    }

    private record Order(Policy policy, List<StreamId> ids) {}

    private DeleteCommands() {}

    public static void declare(CommandTable table) {
        Declarations streams = table.group(Category.STREAM);
        streams.command("xdel", -3, DELETE.at(1)).fast().runs(DeleteCommands::delete);
        streams.command("xack", -4, UPDATE.at(1)).fast().runs(DeleteCommands::acknowledge);
        streams.command("xdelex", -5, DELETE.at(1)).fast().runs(call -> deleteEach(call, false));
        streams.command("xackdel", -6, DELETE.at(1)).fast().runs(call -> deleteEach(call, true));
    }

    private static void delete(Call call) {
        Cell cell = call.write(1);
        StreamValue stream = cell.stream();
        long deleted = 0;
        for (StreamId id : cell.exists() ? StreamIds.exact(call.argsFrom(2)) : List.<StreamId>of()) {
            deleted += stream.delete(id) ? 1 : 0;
        }
        call.changed(cell, KeyEvent.XDEL, deleted);
        call.reply().integer(deleted);
    }

    private static void acknowledge(Call call) {
        StreamValue stream = call.db().update(call.arg(1)).stream();
        Group group = stream.group(call.arg(2));
        long acknowledged = 0;
        if (group != null) {
            for (StreamId id : StreamIds.exact(call.argsFrom(3))) {
                acknowledged +=
                        group.pending(id) != null && stream.groupToChange(group).acknowledge(id) ? 1 : 0;
            }
        }
        call.countChanges(acknowledged);
        call.spareWatchers();
        call.reply().integer(acknowledged);
    }

    private static void deleteEach(Call call, boolean acknowledges) {
        Order order = orderOf(call, acknowledges ? 3 : 2);
        Cell cell = call.write(1);
        StreamValue stream = cell.stream();
        Group own = acknowledges ? stream.group(call.arg(2)) : null;
        List<Group> groups = order.policy == Policy.KEEPREF || !cell.exists() ? List.of() : stream.groups();
        List<StreamId> deleted = new ArrayList<>();
        call.reply().array(order.ids.size());
        for (StreamId id : order.ids) {
            if (acknowledges && (own == null || !acknowledge(call, stream, own, id))) {
                call.reply().integer(NOT_FOUND);
            } else if (order.policy == Policy.ACKED
                    && (acknowledges || stream.contains(id))
                    && groups.stream().anyMatch(group -> needs(group, id))) {
                call.reply().integer(STILL_NEEDED);
            } else {
                groups.stream()
                        .filter(group -> order.policy == Policy.DELREF)
                        .forEach(group -> acknowledge(call, stream, group, id));
                boolean found = stream.delete(id) && deleted.add(id);
                call.reply().integer(found || acknowledges ? DELETED : NOT_FOUND);
            }
        }
        call.changed(cell, KeyEvent.XDEL, deleted.size());
        if (deleted.isEmpty()) {
            call.spareWatchers();
        } else {
            call.replicateAs(Effect.of("XDEL", cell.key(), deleted));
        }
    }

    private static boolean needs(Group group, StreamId id) {
        return group.lastDelivered().isBefore(id) || group.pending(id) != null;
    }

    private static boolean acknowledge(Call call, StreamValue stream, Group group, StreamId id) {
        boolean wasPending =
                group.pending(id) != null && stream.groupToChange(group).acknowledge(id);
        if (wasPending && call.isReplicating()) {
            call.replicateAs(Effect.of("XACK", call.arg(1), group.name(), id));
        }
        return wasPending;
    }

    private static Order orderOf(Call call, int from) {
        Policy policy = null;
        List<StreamId> ids = null;
        for (int i = from; i < call.count(); i++) {
            Policy named = call.arg(i).is("keepref")
                    ? Policy.KEEPREF
                    : call.arg(i).is("delref") ? Policy.DELREF : call.arg(i).is("acked") ? Policy.ACKED : null;
            if (named != null && policy == null) {
                policy = named;
            } else if (call.isOption(i, "ids", 1) && ids == null) {
                long count = call.longAtLeast(++i, 1, "Number of IDs must be a positive integer");
                if (count >= call.count() - i) {
                    throw CommandError.of("The `numids` parameter must match the number of arguments");
                }
                ids = StreamIds.exact(call.args(i + 1, i + 1 + (int) count));
                i += (int) count;
            } else {
                throw CommandError.syntax();
            }
        }
        if (ids == null) {
            throw CommandError.of("IDS option is required");
        }
        return new Order(policy == null ? Policy.KEEPREF : policy, ids);
    }
}
