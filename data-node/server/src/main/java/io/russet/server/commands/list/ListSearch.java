package io.russet.server.commands.list;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.command.Call;
import io.russet.server.command.CommandError;
import io.russet.storage.list.ListValue;
import io.russet.storage.value.ElementVisitor;
import java.util.ArrayList;
import java.util.List;

/**
 * A search for an element's indexes, as LPOS describes it.
 *
 * @param rank the first match wanted; if negative, counted from the tail
 * @param count the most matches, or 0 for all
 * @param maxLength the most elements to look at, or 0 for all
 */
record ListSearch(long rank, long count, long maxLength, boolean repliesWithArray) {
    static ListSearch parse(Call call) {
        long rank = 1;
        long count = -1;
        long maxLength = 0;
        for (int i = 3; i < call.count(); i += 2) {
            if (call.isOption(i, "rank", 1)) {
                rank = call.signedCountAt(i + 1);
                if (rank == 0) {
                    throw CommandError.of("RANK can't be zero: use 1 to start from the first match, 2 from the second"
                            + " ... or use negative to start from the end of the list");
                }
            } else if (call.isOption(i, "count", 1)) {
                count = call.longAtLeast(i + 1, 0, "COUNT can't be negative");
            } else if (call.isOption(i, "maxlen", 1)) {
                maxLength = call.longAtLeast(i + 1, 0, "MAXLEN can't be negative");
            } else {
                throw CommandError.syntax();
            }
        }
        return new ListSearch(rank, count < 0 ? 1 : count, maxLength, count >= 0);
    }

    List<Long> find(ListValue list, Bytes wanted) {
        List<Long> found = new ArrayList<>();
        long size = list.size();
        list.walk(
                rank < 0 ? size - 1 : 0,
                maxLength == 0 ? size : Math.min(size, maxLength),
                rank < 0,
                new ElementVisitor() {
                    private long passed;
                    private long matches;

                    @Override
                    public boolean visit(Bytes element) {
                        if (element.equals(wanted) && ++matches >= Math.abs(rank)) {
                            found.add(rank < 0 ? size - 1 - passed : passed);
                        }
                        passed++;
                        return count == 0 || found.size() < count;
                    }
                });
        return found;
    }

    void reply(Call call) {
        List<Long> found = find(call.read(1).list(), call.arg(2));
        if (repliesWithArray) {
            call.reply().array(found.size());
        } else if (found.isEmpty()) {
            call.reply().nil();
        }
        for (long index : found) {
            call.reply().integer(index);
        }
    }
}
