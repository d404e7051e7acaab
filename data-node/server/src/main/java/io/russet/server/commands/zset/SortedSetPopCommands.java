package io.russet.server.commands.zset;

import static io.russet.server.command.KeyUse.READ_DELETE;

import io.russet.protocol.number.Integers;
import io.russet.server.command.Call;
import io.russet.server.command.Category;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declarations;
import io.russet.server.commands.common.MultiPop;
import io.russet.server.pubsub.KeyEvent;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.value.ValueType;
import io.russet.storage.zset.SortedSetValue;

/** Taking the lowest or highest members, at once or by waiting. */
public final class SortedSetPopCommands {
    private SortedSetPopCommands() {}

    public static void declare(CommandTable table) {
        Declarations sets = table.group(Category.SORTEDSET);
        sets.command("zpopmin", -2, READ_DELETE.at(1)).fast().runs(call -> pop(call, false));
        sets.command("zpopmax", -2, READ_DELETE.at(1)).fast().runs(call -> pop(call, true));
        sets.command("bzpopmin", -3, READ_DELETE.range(1, -2, 1))
                .blocks()
                .fast()
                .runs(call -> popFirstPresent(call, false));
        sets.command("bzpopmax", -3, READ_DELETE.range(1, -2, 1))
                .blocks()
                .fast()
                .runs(call -> popFirstPresent(call, true));
        sets.command("zmpop", -4, READ_DELETE.countedAt(1))
                .runs(call -> popMany(call, MultiPop.parse(call, 1, "max", "min"), Call.NO_WAIT));
        sets.command("bzmpop", -5, READ_DELETE.countedAt(2))
                .blocks()
                .runs(call -> popMany(call, MultiPop.parse(call, 2, "max", "min"), call.timeoutMsAt(1)));
    }

    private static void pop(Call call, boolean highest) {
        if (call.count() > 3) {
            throw CommandError.syntax();
        }
        boolean counted = call.count() == 3;
        long wanted = counted ? call.countAt(2) : 1;
        Cell cell = call.write(1);
        long count = Math.min(wanted, cell.sortedSet().size());
        boolean nested = counted && call.reply().isResp3();
        call.reply().array(nested ? count : 2 * count);
        take(call, cell, highest, count, nested);
    }

    private static void popFirstPresent(Call call, boolean highest) {
        int toKey = call.count() - 1;
        Cell cell = MultiPop.begin(call, 1, toKey, ValueType.SORTED_SET, call.timeoutMsAt(toKey), 2);
        if (cell != null) {
            take(call, cell, highest, 1, false);
        }
    }

    private static void popMany(Call call, MultiPop pop, long timeoutMs) {
        Cell cell = MultiPop.begin(call, pop.fromKey(), pop.toKey(), ValueType.SORTED_SET, timeoutMs, 1);
        if (cell != null) {
            long count = Math.min(pop.count(), cell.sortedSet().size());
            call.reply().array(count);
            take(call, cell, pop.firstEnd(), count, true);
        }
    }

    private static void take(Call call, Cell cell, boolean highest, long count, boolean nested) {
        if (count == 0) {
            return;
        }
        SortedSetValue set = cell.sortedSet();
        set.walk(highest ? set.size() - 1 : 0, count, highest, member -> {
            if (nested) {
                call.reply().array(2);
            }
            call.reply().bulk(member);
            call.reply().real(set.visitedScore());
            return true;
        });
        set.removeRanks(highest ? set.size() - count : 0, count);
        KeyEvent event = highest ? KeyEvent.ZPOPMAX : KeyEvent.ZPOPMIN;
        call.changed(cell, event, count);
        if (call.isReplicating()) {
            call.replicateAs(event.name(), cell.key(), Integers.format(count));
        }
    }
}
