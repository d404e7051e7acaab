package io.russet.server.commands.list;

import io.russet.server.command.Call;
import io.russet.server.pubsub.KeyEvent;
import io.russet.storage.list.ListValue;

/** One end of a list. */
enum End {
    LEFT(KeyEvent.LPUSH, KeyEvent.LPOP),
    RIGHT(KeyEvent.RPUSH, KeyEvent.RPOP);

    final KeyEvent pushEvent;
    final KeyEvent popEvent;

    End(KeyEvent pushEvent, KeyEvent popEvent) {
        this.pushEvent = pushEvent;
        this.popEvent = popEvent;
    }

    static End at(Call call, int index) {
        return call.choiceAt(index, "left", "right") ? LEFT : RIGHT;
    }

    /** The index at which a push inserts. */
    long gap(ListValue list) {
        return this == LEFT ? 0 : list.size();
    }

    /** The index of the outermost element. */
    long outermost(ListValue list) {
        return this == LEFT ? 0 : list.size() - 1;
    }

    void remove(ListValue list, long count) {
        list.remove(this == LEFT ? 0 : list.size() - count, count);
    }
}
