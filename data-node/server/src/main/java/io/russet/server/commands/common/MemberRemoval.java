package io.russet.server.commands.common;

import io.russet.server.command.Call;
import io.russet.server.pubsub.KeyEvent;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.member.MemberCollection;
import java.util.function.Function;

/** SREM, HDEL and ZREM. */
public final class MemberRemoval {
    private MemberRemoval() {}

    public static void run(Call call, Function<Cell, MemberCollection> view, KeyEvent event) {
        Cell cell = call.write(1);
        MemberCollection collection = view.apply(cell);
        long removed = 0;
        for (int i = 2; i < call.count(); i++) {
            removed += collection.remove(call.arg(i)) ? 1 : 0;
        }
        call.changed(cell, event, removed);
        call.reply().integer(removed);
    }
}
