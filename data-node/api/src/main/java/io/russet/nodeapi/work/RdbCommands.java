package io.russet.nodeapi.work;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.Integers;
import io.russet.server.changes.Effect;
import io.russet.server.changes.KeyCommandList;
import io.russet.server.rdb.Elements;
import io.russet.server.rdb.KeyHeader;
import io.russet.server.rdb.ListpackElements;
import io.russet.server.rdb.RdbHandler;
import io.russet.storage.stream.StreamPart;
import io.russet.storage.value.ValueSlot;
import io.russet.storage.value.ValueType;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.function.Consumer;

/** Turns a file's keys into the commands that put each in the place of any key of its name. Those that have expired are left out. */
final class RdbCommands implements RdbHandler {
    private final Outlet outlet;
    private final long nowMs = System.currentTimeMillis();
    private KeyHeader header = new KeyHeader();
    private KeyCommandList list = new KeyCommandList(new Bytes(), command -> {});

    /** Its arguments are valid only during the call. */
    interface Outlet {
        Consumer<List<Bytes>> forKey(KeyHeader key) throws IOException;

        void library(Bytes source);
    }

    private Consumer<List<Bytes>> commands = command -> {};

    RdbCommands(Outlet outlet) {
        this.outlet = outlet;
    }

    @Override
    public void library(Bytes source) {
        outlet.library(source);
    }

    @Override
    public void beginKey(KeyHeader key) throws IOException {
        header = key;
        commands =
                key.deadlineMs != ValueSlot.NO_DEADLINE && key.deadlineMs < nowMs ? command -> {} : outlet.forKey(key);
        list = new KeyCommandList(key.key, commands);
        if (key.type != ValueType.STRING) {
            commands.accept(Effect.of("UNLINK", key.key));
        }
    }

    @Override
    public void endKey() {
        list.end(header.deadlineMs);
    }

    @Override
    public void text(Bytes text) {
        commands.accept(Effect.of("SET", header.key, text));
    }

    @Override
    public void textPart(Bytes part, int offset, int totalBytes) {
        commands.accept(Effect.of(offset == 0 ? "SET" : "APPEND", header.key, part));
    }

    @Override
    public void element(Bytes element) {
        if (header.type == ValueType.LIST) {
            list.element(element);
        } else {
            list.member(element);
        }
    }

    @Override
    public void field(Bytes field, Bytes value, long deadlineMs) {
        if (deadlineMs == ValueSlot.NO_DEADLINE || deadlineMs >= nowMs) {
            list.field(field, value, deadlineMs);
        }
    }

    @Override
    public void scored(Bytes member, double score) {
        list.scored(member, score);
    }

    @Override
    public void stream(StreamPart part) {
        list.stream(part);
    }

    @Override
    public void packed(Bytes elements, int count, int longestBytes) {
        Bytes first = new Bytes();
        Bytes second = new Bytes();
        for (Elements each = new ListpackElements(elements); each.next(first); ) {
            if (header.type != ValueType.HASH) {
                element(first);
            } else if (each.next(second)) {
                list.field(first, second, ValueSlot.NO_DEADLINE);
            }
        }
    }

    @Override
    public void integers(Bytes members, int width) {
        ByteBuffer numbers = ByteBuffer.wrap(members.array(), members.offset(), members.length())
                .order(ByteOrder.LITTLE_ENDIAN);
        while (numbers.hasRemaining()) {
            list.member(Integers.format(
                    width == Short.BYTES
                            ? numbers.getShort()
                            : width == Integer.BYTES ? numbers.getInt() : numbers.getLong()));
        }
    }
}
