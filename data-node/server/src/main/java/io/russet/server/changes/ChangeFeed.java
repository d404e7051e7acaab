package io.russet.server.changes;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.resp.ReplyWriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The change stream as RESP for one reader: the append-only file, or the replicas. The effects of one command,
 * transaction or background step form a unit, and a unit of several is wrapped in {@code MULTI} and {@code EXEC}. Bytes
 * are gathered until {@link #flush}. While it is closed nothing is encoded, and the offset stands still.
 */
public final class ChangeFeed {
    private static final int NO_DATABASE = -1;

    private final ReplyWriter.Outlet deliver = this::deliver;
    private final ReplyWriter writer = new ReplyWriter(deliver);

    /** The unit's first effect waits here until it is known whether it stays alone. */
    private final List<Bytes> first = new ArrayList<>();

    private ReplyWriter.@Nullable Outlet outlet;
    private String annotation = "";
    private boolean relaying;
    private boolean abandoned;
    private long unitStart;
    private int firstDatabase;
    private int effectsInUnit;
    private int selected = NO_DATABASE;
    private long baseOffset;

    /** Call it between units. The outlet gets all bytes from here on. */
    public void open(ReplyWriter.Outlet target) {
        flush();
        outlet = target;
    }

    /** What there is of the current unit is dropped. */
    public void close() {
        flush();
        outlet = null;
        first.clear();
        effectsInUnit = 0;
    }

    public boolean isOpen() {
        return outlet != null;
    }

    /** Makes it carry only what {@link #relay} is given, and none of this node's own effects. The unit so far is ended. */
    public void setRelaying(boolean relaying) {
        endUnit();
        this.relaying = relaying;
    }

    /** The number of bytes so far. */
    public long offset() {
        return baseOffset + writer.position();
    }

    /** Goes on from a place in another node's stream, at which that database was selected. */
    public void moveTo(long offset, int database) {
        flush();
        baseOffset = offset - writer.position();
        selected = database;
    }

    /** The database that a reader has selected by now. */
    public int database() {
        return Math.max(0, selected);
    }

    /** Makes the next effect begin with a {@code SELECT}, for a reader that starts here. */
    public void selectAgain() {
        if (!relaying) {
            selected = NO_DATABASE;
        }
    }

    /** Passes on whole units of another node's stream, after which that database is selected. */
    public void relay(Bytes units, int database) {
        writer.raw(units);
        selected = database;
    }

    /** Adds a command that is about the stream and not the data. */
    public void signal(String... words) {
        if (takesEffects()) {
            writer.array(words.length);
            for (String word : words) {
                writer.bulk(word);
            }
        }
    }

    /** Puts a line before the next unit, if one comes. Call it between units. */
    public void annotateNext(String line) {
        annotation = line;
    }

    /** Puts a line after the last unit. Returns false, having done nothing, within a unit or while it takes no effects. */
    public boolean annotate(String line) {
        boolean possible = takesEffects() && effectsInUnit == 0;
        if (possible) {
            writer.raw(Bytes.latin1(line));
        }
        return possible;
    }

    public void flush() {
        if (writer.bufferedBytes() > 0) {
            writer.drainTo(deliver);
        }
    }

    boolean takesEffects() {
        return outlet != null && !relaying && !abandoned;
    }

    /** Of the current unit, once it has several effects. */
    long unitBytes() {
        return effectsInUnit > 1 ? writer.position() - unitStart : 0;
    }

    /** What has left of the unit already stays without its {@code EXEC}, so no reader applies it. */
    void abandon() {
        if (effectsInUnit > 1) {
            writer.rewind(unitStart);
        }
        first.clear();
        effectsInUnit = 0;
        abandoned = true;
    }

    /** An effect that is known to end its unit need not be copied to see whether others follow. */
    void append(int database, List<Bytes> effect, boolean endsUnit) {
        if (effectsInUnit == 0 && !endsUnit) {
            List<Bytes> copy = new ArrayList<>();
            effect.forEach(argument -> copy.add(argument.copy()));
            first.addAll(copy);
            firstDatabase = database;
            effectsInUnit = 1;
            return;
        }
        if (effectsInUnit == 1) {
            unitStart = writer.position();
            select(firstDatabase);
            signal("MULTI");
            writer.bulks(first);
        }
        effectsInUnit += effectsInUnit == 0 ? 0 : 1;
        select(database);
        writer.bulks(effect);
    }

    void endUnit() {
        if (effectsInUnit == 0) {
            return;
        }
        if (effectsInUnit == 1) {
            select(firstDatabase);
            writer.bulks(first);
        } else {
            signal("EXEC");
        }
        first.clear();
        effectsInUnit = 0;
    }

    private void select(int database) {
        if (!annotation.isEmpty()) {
            writer.raw(Bytes.latin1(annotation));
            annotation = "";
        }
        if (database != selected) {
            selected = database;
            signal("SELECT", Integer.toString(database));
        }
    }

    private void deliver(byte[] bytes, int length) {
        if (outlet != null) {
            outlet.write(bytes, length);
        }
    }
}
