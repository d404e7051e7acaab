package io.russet.server.changes;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.Doubles;
import io.russet.protocol.number.Integers;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.stream.StreamPart;
import io.russet.storage.value.ValueSlot;
import java.util.List;
import java.util.function.Consumer;

/** Describes an absent key's new content as the commands that build it, with many elements to a command. */
public final class KeyCommandList {

    private final Bytes key;
    private final Consumer<List<Bytes>> commands;
    private final GatheredCommand pending = new GatheredCommand();
    private final StreamCommandList stream;

    /** Each command is valid only during its call. */
    public KeyCommandList(Bytes key, Consumer<List<Bytes>> commands) {
        this.key = key;
        this.commands = commands;
        stream = new StreamCommandList(key, commands);
    }

    /** For the whole of a cell. */
    public static void describe(Cell cell, Consumer<List<Bytes>> commands) {
        KeyCommandList list = new KeyCommandList(cell.key(), commands);
        switch (cell.type()) {
            case STRING -> list.add("SET", cell.string().bytes());
            case LIST -> cell.list().walk(0, cell.list().size(), false, list::element);
            case SET -> cell.set().forEach(list::member);
            case HASH ->
                cell.hash()
                        .forEach(field -> list.field(
                                field, cell.hash().visitedValue(), cell.hash().visitedDeadlineMs()));
            case SORTED_SET ->
                cell.sortedSet()
                        .forEach(member -> list.scored(member, cell.sortedSet().visitedScore()));
            case STREAM -> cell.stream().describe(list::stream);
            case NONE -> {}
        }
        list.end(cell.deadlineMs());
    }

    // These return true, so that they serve as visitors.

    public boolean element(Bytes element) {
        return add("RPUSH", element);
    }

    public boolean member(Bytes member) {
        return add("SADD", member);
    }

    public boolean field(Bytes field, Bytes value, long deadlineMs) {
        add("HSET", field);
        pending.add(value);
        if (deadlineMs != ValueSlot.NO_DEADLINE) {
            flush();
            commands.accept(Effect.expireFields(key, deadlineMs, List.of(field)));
        }
        return true;
    }

    public boolean scored(Bytes member, double score) {
        add("ZADD", Doubles.format(score));
        pending.add(member);
        return true;
    }

    public void stream(StreamPart part) {
        stream.add(part);
    }

    public void flush() {
        pending.flushTo(commands);
    }

    public void end(long deadlineMs) {
        flush();
        if (deadlineMs != ValueSlot.NO_DEADLINE) {
            add("PEXPIREAT", Integers.format(deadlineMs));
            flush();
        }
    }

    private boolean add(String command, Bytes argument) {
        if (pending.isFull()) {
            flush();
        }
        if (pending.isEmpty()) {
            pending.add(Bytes.latin1(command));
            pending.add(key);
        }
        pending.add(argument);
        return true;
    }
}
