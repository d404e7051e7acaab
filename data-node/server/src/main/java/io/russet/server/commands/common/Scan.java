package io.russet.server.commands.common;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.Glob;
import io.russet.server.command.Call;
import io.russet.server.command.CommandError;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.member.MemberCollection;
import io.russet.storage.value.ValueType;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One step of a command of the {@code SCAN} family: its options and its reply. The cursor that clients see is the
 * table's position with its bits reversed, which keeps it a small number.
 */
public final class Scan {
    private static final int DEFAULT_COUNT = 10;

    /** A larger {@code COUNT} is only a hint too. */
    private static final int MAX_COUNT = 1 << 24;

    private final List<Bytes> found = new ArrayList<>();
    private int count = DEFAULT_COUNT;
    private @Nullable Bytes pattern;
    private @Nullable Bytes type;
    private boolean namesOnly;

    /** Reads the options from the index on, for a collection of the type, or with {@code NONE} for the keys. */
    public Scan(Call call, int from, ValueType scanned) {
        for (int i = from; i < call.count(); i += 2) {
            if (call.isOption(i, "count", 1)) {
                long wanted = call.longAt(i + 1);
                if (wanted < 1) {
                    throw CommandError.syntax();
                }
                count = (int) Math.min(wanted, MAX_COUNT);
            } else if (call.isOption(i, "match", 1)) {
                pattern = call.arg(i + 1);
            } else if (scanned == ValueType.HASH && call.arg(i).is("novalues")) {
                namesOnly = true;
                i--;
            } else if (scanned == ValueType.NONE && call.isOption(i, "type", 1)) {
                type = call.arg(i + 1);
            } else {
                throw CommandError.syntax();
            }
        }
    }

    public static long positionAt(Call call, int index) {
        String text = call.arg(index).toString();
        try {
            boolean negative = text.startsWith("-") && !text.startsWith("-+");
            long cursor = text.isEmpty() ? 0 : Long.parseUnsignedLong(negative ? text.substring(1) : text);
            return Long.reverse(negative ? -cursor : cursor);
        } catch (NumberFormatException e) {
            throw CommandError.of("invalid cursor");
        }
    }

    /** A lone star matches even the empty name, which in a longer pattern it does not. */
    public static boolean matches(Bytes pattern, Bytes name) {
        return pattern.is("*") || Glob.matches(pattern, name);
    }

    /** HSCAN, SSCAN and ZSCAN. {@code value} gives what follows the member being visited, if anything does. */
    public static <T extends MemberCollection> void members(
            Call call, Function<Cell, T> view, @Nullable Function<T, Bytes> value) {
        long position = positionAt(call, 2);
        Cell cell = call.read(1);
        T collection = view.apply(cell);
        Scan scan = new Scan(call, cell.exists() ? 3 : call.count(), cell.type());
        scan.reply(call, collection.scan(position, scan.count, member -> {
            if (scan.offer(member, cell.type()) && value != null && !scan.namesOnly) {
                scan.found.add(value.apply(collection).copy());
            }
            return true;
        }));
    }

    public int count() {
        return count;
    }

    /** Keeps the name if it passes the filters, and returns whether it did. */
    public boolean offer(Bytes name, ValueType valueType) {
        return (type == null || type.is(valueType.label()))
                && (pattern == null || matches(pattern, name))
                && found.add(name.copy());
    }

    public void reply(Call call, long nextPosition) {
        call.reply().array(2);
        call.reply().bulk(Long.toUnsignedString(Long.reverse(nextPosition)));
        Replies.array(call, found);
    }
}
