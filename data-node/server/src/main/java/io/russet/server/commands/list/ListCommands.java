package io.russet.server.commands.list;

import static io.russet.server.command.KeyUse.DELETE;
import static io.russet.server.command.KeyUse.INSERT;
import static io.russet.server.command.KeyUse.INSPECT;
import static io.russet.server.command.KeyUse.READ;
import static io.russet.server.command.KeyUse.UPDATE;

import io.russet.server.command.Call;
import io.russet.server.command.Category;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declarations;
import io.russet.server.commands.common.Replies;
import io.russet.server.commands.common.Span;
import io.russet.server.pubsub.KeyEvent;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.list.ListValue;
import java.util.List;

/** Pushing to, reading and editing lists. */
public final class ListCommands {
    private ListCommands() {}

    public static void declare(CommandTable table) {
        Declarations lists = table.group(Category.LIST);
        lists.command("lpush", -3, INSERT.at(1)).grows().fast().runs(call -> push(call, End.LEFT, true));
        lists.command("rpush", -3, INSERT.at(1)).grows().fast().runs(call -> push(call, End.RIGHT, true));
        lists.command("lpushx", -3, INSERT.at(1)).grows().fast().runs(call -> push(call, End.LEFT, false));
        lists.command("rpushx", -3, INSERT.at(1)).grows().fast().runs(call -> push(call, End.RIGHT, false));
        lists.command("linsert", 5, INSERT.at(1)).grows().runs(ListCommands::insert);
        lists.command("llen", 2, INSPECT.at(1))
                .fast()
                .runs(call -> call.reply().integer(call.read(1).list().size()));
        lists.command("lindex", 3, READ.at(1)).runs(ListCommands::get);
        lists.command("lrange", 4, READ.at(1)).runs(ListCommands::range);
        lists.command("lpos", -3, READ.at(1))
                .runs(call -> ListSearch.parse(call).reply(call));
        lists.command("lset", 4, UPDATE.at(1)).grows().runs(ListCommands::set);
        lists.command("lrem", 4, DELETE.at(1)).runs(ListCommands::removeEqual);
        lists.command("ltrim", 4, DELETE.at(1)).runs(ListCommands::trim);
    }

    private static void push(Call call, End end, boolean creates) {
        Cell cell = call.write(1);
        ListValue list = cell.list();
        if (creates || cell.exists()) {
            list.expect(
                    call.count() - 2,
                    call.arguments().totalBytes()
                            - call.arg(0).length()
                            - call.arg(1).length());
            for (int i = 2; i < call.count(); i++) {
                list.push(end == End.LEFT, call.arg(i));
            }
            call.changed(cell, end.pushEvent, call.count() - 2L);
        }
        call.reply().integer(list.size());
    }

    private static void insert(Call call) {
        boolean after = call.choiceAt(2, "after", "before");
        Cell cell = call.write(1);
        ListValue list = cell.list();
        List<Long> found = new ListSearch(1, 1, 0, false).find(list, call.arg(3));
        if (found.isEmpty()) {
            call.reply().integer(cell.exists() ? -1 : 0);
            return;
        }
        list.add(found.get(0) + (after ? 1 : 0), call.arg(4));
        call.changed(cell, KeyEvent.LINSERT);
        call.reply().integer(list.size());
    }

    private static void get(Call call) {
        ListValue list = call.read(1).list();
        long index = list.size() == 0 ? -1 : indexAt(call, list);
        call.reply().bulkOrNil(index < 0 ? null : list.get(index));
    }

    private static void set(Call call) {
        Cell cell = call.write(1);
        ListValue list = cell.list();
        if (!cell.exists()) {
            throw CommandError.noSuchKey();
        }
        long index = indexAt(call, list);
        if (index < 0) {
            throw CommandError.of("index out of range");
        }
        list.set(index, call.arg(3));
        call.changed(cell, KeyEvent.LSET);
        call.reply().ok();
    }

    /** Counted from the head, or negative if the list has no such element. */
    private static long indexAt(Call call, ListValue list) {
        long index = call.longAt(2);
        return index < 0 ? index + list.size() : index < list.size() ? index : -1;
    }

    private static void range(Call call) {
        long start = call.longAt(2);
        long stop = call.longAt(3);
        ListValue list = call.read(1).list();
        Span span = Span.ofIndexes(start, stop, list.size());
        call.reply().array(span.count());
        list.walk(span.from(), span.count(), false, Replies.eachBulk(call));
    }

    private static void removeEqual(Call call) {
        long count = Math.max(-Long.MAX_VALUE, call.longAt(2));
        Cell cell = call.write(1);
        long removed = cell.list().removeEqual(call.arg(3), count == 0 ? Long.MAX_VALUE : Math.abs(count), count < 0);
        call.changed(cell, KeyEvent.LREM, removed);
        call.reply().integer(removed);
    }

    private static void trim(Call call) {
        long start = call.longAt(2);
        long stop = call.longAt(3);
        Cell cell = call.write(1);
        ListValue list = cell.list();
        if (cell.exists()) {
            Span kept = Span.ofIndexes(start, stop, list.size());
            call.countChanges(list.size() - kept.count());
            list.remove(kept.end(), list.size() - kept.end());
            list.remove(0, kept.from());
            call.changed(cell, KeyEvent.LTRIM);
        }
        call.reply().ok();
    }
}
