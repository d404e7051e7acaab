package io.russet.server.commands.list;

import static io.russet.server.command.KeyUse.INSERT;
import static io.russet.server.command.KeyUse.READ_DELETE;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.Integers;
import io.russet.server.changes.Effect;
import io.russet.server.command.Call;
import io.russet.server.command.Category;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declarations;
import io.russet.server.command.KeySpec;
import io.russet.server.commands.common.MultiPop;
import io.russet.server.commands.common.Replies;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.list.ListValue;
import io.russet.storage.value.ValueType;

/** Taking elements from lists, at once or by waiting. A pop that may wait travels as the plain pop that it became. */
public final class ListPopCommands {
    private ListPopCommands() {}

    public static void declare(CommandTable table) {
        Declarations lists = table.group(Category.LIST);
        lists.command("lpop", -2, READ_DELETE.at(1)).fast().runs(call -> pop(call, End.LEFT));
        lists.command("rpop", -2, READ_DELETE.at(1)).fast().runs(call -> pop(call, End.RIGHT));
        lists.command("blpop", -3, READ_DELETE.range(1, -2, 1)).blocks().runs(call -> popFirstPresent(call, End.LEFT));
        lists.command("brpop", -3, READ_DELETE.range(1, -2, 1)).blocks().runs(call -> popFirstPresent(call, End.RIGHT));
        lists.command("lmpop", -4, READ_DELETE.countedAt(1))
                .runs(call -> popMany(call, MultiPop.parse(call, 1, "left", "right"), Call.NO_WAIT));
        lists.command("blmpop", -5, READ_DELETE.countedAt(2))
                .blocks()
                .runs(call -> popMany(call, MultiPop.parse(call, 2, "left", "right"), call.timeoutMsAt(1)));

        KeySpec[] twoLists = {READ_DELETE.at(1), INSERT.at(2)};
        lists.command("lmove", 5, twoLists)
                .grows()
                .runs(call -> move(call, End.at(call, 3), End.at(call, 4), Call.NO_WAIT));
        lists.command("blmove", 6, twoLists)
                .grows()
                .blocks()
                .runs(call -> move(call, End.at(call, 3), End.at(call, 4), call.timeoutMsAt(5)));
        lists.command("rpoplpush", 3, twoLists).grows().runs(call -> move(call, End.RIGHT, End.LEFT, Call.NO_WAIT));
        lists.command("brpoplpush", 4, twoLists)
                .grows()
                .blocks()
                .runs(call -> move(call, End.RIGHT, End.LEFT, call.timeoutMsAt(3)));
    }

    private static void pop(Call call, End end) {
        if (call.count() > 3) {
            throw CommandError.arity(call.command());
        }
        boolean counted = call.count() == 3;
        long count = counted ? call.countAt(2) : 1;
        Cell cell = call.write(1);
        if (cell.exists() && counted) {
            takeArray(call, cell, end, count);
        } else if (cell.exists()) {
            takeOne(call, cell, end);
        } else if (counted) {
            call.reply().nilArray();
        } else {
            call.reply().nil();
        }
    }

    private static void popFirstPresent(Call call, End end) {
        int toKey = call.count() - 1;
        Cell cell = MultiPop.begin(call, 1, toKey, ValueType.LIST, call.timeoutMsAt(toKey), 1);
        if (cell != null) {
            takeOne(call, cell, end);
            call.replicateAs(end.popEvent.name(), cell.key());
        }
    }

    private static void popMany(Call call, MultiPop pop, long timeoutMs) {
        Cell cell = MultiPop.begin(call, pop.fromKey(), pop.toKey(), ValueType.LIST, timeoutMs, 1);
        if (cell != null) {
            End end = pop.firstEnd() ? End.LEFT : End.RIGHT;
            long taken = takeArray(call, cell, end, pop.count());
            call.replicateAs(end.popEvent.name(), cell.key(), Integers.format(taken));
        }
    }

    private static void takeOne(Call call, Cell cell, End end) {
        call.reply().bulk(cell.list().pop(end == End.LEFT));
        call.changed(cell, end.popEvent);
    }

    private static long takeArray(Call call, Cell cell, End end, long wanted) {
        ListValue list = cell.list();
        long count = Math.min(wanted, list.size());
        call.reply().array(count);
        if (count > 0) {
            list.walk(end.outermost(list), count, end == End.RIGHT, Replies.eachBulk(call));
            end.remove(list, count);
            call.changed(cell, end.popEvent, count);
        }
        return count;
    }

    /** Pushes before it pops, so the element is not lost if memory runs out, nor the key if it is both lists. */
    private static void move(Call call, End from, End to, long timeoutMs) {
        Cell source = call.write(1);
        ListValue giver = source.list();
        if (!source.exists()) {
            if (!call.block(1, 2, ValueType.LIST, timeoutMs)) {
                call.reply().nil();
            }
            return;
        }
        Cell target = call.arg(1).equals(call.arg(2)) ? source : call.write(2);
        ListValue taker = target.list();
        Bytes element = giver.get(from.outermost(giver));
        taker.add(to.gap(taker), element);
        from.remove(giver, 1);
        call.changed(target, to.pushEvent);
        call.changed(source, from.popEvent, 1);
        call.reply().bulk(element);
        if (timeoutMs != Call.NO_WAIT && call.isReplicating()) {
            // The same words, less the timeout.
            call.replicateAs(Effect.of(
                    call.count() == 4 ? "RPOPLPUSH" : "LMOVE", call.arguments().subList(1, call.count() - 1)));
        }
    }
}
