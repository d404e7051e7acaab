package io.russet.server.changes;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.Doubles;
import io.russet.protocol.number.Integers;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.value.ValueSlot;
import java.util.ArrayList;
import java.util.List;

/** Describes a key as the commands that rebuild it. A command that failed part-way has no other faithful effect. */
public final class KeyRewriter {
    private static final int MAX_ARGUMENTS = 128;

    private final ChangeStream stream;
    private final Cell cell;
    private final List<Bytes> pending = new ArrayList<>();

    private KeyRewriter(ChangeStream stream, Cell cell) {
        this.stream = stream;
        this.cell = cell;
    }

    public static void rewrite(Cell cell, ChangeStream stream) {
        if (stream.isActive()) {
            new KeyRewriter(stream, cell).rewrite();
        }
    }

    private void rewrite() {
        add("DEL");
        emit();
        switch (cell.type()) {
            case STRING -> add("SET", cell.string().bytes());
            case LIST -> cell.list().walk(0, cell.list().size(), false, element -> add("RPUSH", element));
            case SET -> cell.set().forEach(member -> add("SADD", member));
            case HASH ->
                cell.hash().forEach(field -> add("HSET", field, cell.hash().visitedValue()));
            case SORTED_SET ->
                cell.sortedSet()
                        .forEach(member ->
                                add("ZADD", Doubles.format(cell.sortedSet().visitedScore()), member));
            case NONE -> {}
        }
        emit();
        if (cell.deadlineMs() != ValueSlot.NO_DEADLINE) {
            add("PEXPIREAT", Integers.format(cell.deadlineMs()));
            emit();
        }
    }

    private boolean add(String command, Bytes... arguments) {
        if (pending.size() >= MAX_ARGUMENTS) {
            emit();
        }
        if (pending.isEmpty()) {
            pending.add(Bytes.latin1(command));
            pending.add(cell.key());
        }
        for (Bytes argument : arguments) {
            pending.add(argument.copy());
        }
        return true;
    }

    private void emit() {
        if (!pending.isEmpty()) {
            stream.append(cell.database().index(), pending);
            pending.clear();
        }
    }
}
