package io.russet.server.changes;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.resp.ReplyWriter;
import java.util.ArrayList;
import java.util.List;

/**
 * Every change to the data, as RESP commands that give the same result whenever and wherever they are run. The effects
 * of one command, transaction or background step form a unit, and a unit of several is wrapped in {@code MULTI} and
 * {@code EXEC}. Without a subscriber nothing is encoded and the offset stands still.
 */
public final class ChangeStream {
    private static final int NO_DATABASE = -1;

    private final List<ReplyWriter.Outlet> subscribers = new ArrayList<>();
    private final ReplyWriter.Outlet fanOut = this::fanOut;
    private final ReplyWriter writer = new ReplyWriter(fanOut);

    /** The unit's first effect waits here until it is known whether it stays alone. */
    private final List<Bytes> first = new ArrayList<>();

    private int firstDatabase;
    private int effectsInUnit;
    private int selected = NO_DATABASE;

    /** Call it between units. The subscriber gets all bytes from here on, beginning with a {@code SELECT}. */
    public void subscribe(ReplyWriter.Outlet subscriber) {
        subscribers.add(subscriber);
        selected = NO_DATABASE;
    }

    public boolean isActive() {
        return !subscribers.isEmpty();
    }

    /** The number of bytes so far. A reply that must wait for its change to be safe waits for this offset. */
    public long offset() {
        return writer.position();
    }

    public void append(int database, List<Bytes> effect) {
        if (!isActive()) {
            return;
        }
        if (++effectsInUnit == 1) {
            firstDatabase = database;
            effect.forEach(argument -> first.add(argument.copy()));
            return;
        }
        if (effectsInUnit == 2) {
            select(firstDatabase);
            write(List.of(Bytes.latin1("MULTI")));
            write(first);
        }
        select(database);
        write(effect);
    }

    public void endUnit() {
        if (effectsInUnit == 0) {
            return;
        }
        if (effectsInUnit == 1) {
            select(firstDatabase);
            write(first);
        } else {
            write(List.of(Bytes.latin1("EXEC")));
        }
        first.clear();
        effectsInUnit = 0;
        writer.drainTo(fanOut);
    }

    private void select(int database) {
        if (database != selected) {
            selected = database;
            write(List.of(Bytes.latin1("SELECT"), Bytes.latin1(Integer.toString(database))));
        }
    }

    private void write(List<Bytes> command) {
        writer.array(command.size());
        for (Bytes argument : command) {
            writer.bulk(argument);
        }
    }

    private void fanOut(byte[] bytes, int length) {
        for (ReplyWriter.Outlet subscriber : subscribers) {
            subscriber.write(bytes, length);
        }
    }
}
