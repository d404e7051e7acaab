package io.russet.server.commands.common;

import io.russet.server.command.Call;
import io.russet.server.command.CommandError;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.value.ValueType;
import io.russet.storage.value.WrongTypeException;
import org.jspecify.annotations.Nullable;

/**
 * The arguments of LMPOP and ZMPOP: {@code numkeys key... end [COUNT count]}.
 *
 * @param firstEnd whether the end is the first of the two keywords
 */
public record MultiPop(int fromKey, int toKey, boolean firstEnd, long count) {
    public static MultiPop parse(Call call, int countIndex, String firstEnd, String secondEnd) {
        long keys = call.longAtLeast(countIndex, 1, "numkeys should be greater than 0");
        if (keys >= call.count() - countIndex - 1) {
            throw CommandError.syntax();
        }
        int endIndex = countIndex + 1 + (int) keys;
        boolean first = call.choiceAt(endIndex, firstEnd, secondEnd);
        boolean counted = call.isOption(endIndex + 1, "count", 1);
        long count = counted ? call.longAtLeast(endIndex + 2, 1, "count should be greater than 0") : 1;
        if (call.count() > endIndex + (counted ? 3 : 1)) {
            throw CommandError.syntax();
        }
        return new MultiPop(countIndex + 1, endIndex, first, count);
    }

    /**
     * Opens the first of the keys that exists, and begins the reply with its name and room for {@code more} elements.
     * If none exists it waits, or where it cannot replies with nil, and returns null.
     */
    public static @Nullable Cell begin(Call call, int fromKey, int toKey, ValueType type, long timeoutMs, int more) {
        for (int i = fromKey; i < toKey; i++) {
            Cell cell = call.write(i);
            if (cell.exists()) {
                if (cell.type() != type) {
                    throw new WrongTypeException();
                }
                call.reply().array(1L + more);
                call.reply().bulk(cell.key());
                return cell;
            }
        }
        if (!call.block(fromKey, toKey, type, timeoutMs)) {
            call.reply().nilArray();
        }
        return null;
    }
}
