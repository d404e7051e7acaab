package io.russet.server.commands.stream;

import io.russet.server.command.Call;
import io.russet.server.command.CommandError;
import io.russet.storage.stream.StreamId;
import io.russet.storage.stream.StreamValue;
import org.jspecify.annotations.Nullable;

/** The options of XADD and XTRIM. */
final class TrimOptions {
    private static final long LIMIT_IN_BLOCKS = 100;
    private static final long FALLBACK_LIMIT = 10_000;
    private static final long MAX_DEFAULT_LIMIT = 1_000_000;

    boolean keepsAbsent;

    /** The first argument that is no option: for XADD, the id. */
    int end = 2;

    private boolean trims;
    private long maxLength = Long.MAX_VALUE;
    private StreamId minId = StreamId.MIN;
    private boolean roughly;
    private long limit = -1;

    TrimOptions(Call call, boolean adds) {
        for (; end < call.count(); end++) {
            if (call.isOption(end, "maxlen", 1) || call.isOption(end, "minid", 1)) {
                readThreshold(call);
            } else if (call.isOption(end, "limit", 1)) {
                limit = notNegative(call, "LIMIT");
            } else if (adds && call.arg(end).is("nomkstream")) {
                keepsAbsent = true;
            } else if (adds) {
                return;
            } else {
                throw CommandError.syntax();
            }
        }
    }

    /** Null if no trimming was asked for. */
    StreamValue.@Nullable Trim trim(Call call) {
        if (!trims && limit > 0) {
            throw CommandError.of("syntax error, LIMIT cannot be used without specifying a trimming strategy");
        }
        boolean replayed = call.client().principal().origin.isReplayed();
        if (limit >= 0 && !roughly && !replayed && (trims || end < call.count())) {
            throw CommandError.of("syntax error, LIMIT cannot be used without the special ~ option");
        }
        if (!trims) {
            return null;
        }
        long entries = call.keyspace().limits().streamBlockEntries;
        long usual = entries == 0
                ? FALLBACK_LIMIT
                : Math.min(entries, MAX_DEFAULT_LIMIT / LIMIT_IN_BLOCKS) * LIMIT_IN_BLOCKS;
        return new StreamValue.Trim(maxLength, minId, roughly, replayed || !roughly ? 0 : limit < 0 ? usual : limit);
    }

    private void readThreshold(Call call) {
        if (trims) {
            throw CommandError.of("syntax error, MAXLEN and MINID options at the same time are not compatible");
        }
        trims = true;
        boolean byLength = call.arg(end).is("maxlen");
        roughly = call.isOption(end + 1, "~", 1);
        end += roughly || call.isOption(end + 1, "=", 1) ? 1 : 0;
        if (byLength) {
            maxLength = notNegative(call, "MAXLEN");
        } else {
            minId = StreamIds.exact(call.arg(++end));
        }
    }

    private long notNegative(Call call, String option) {
        long value = call.longAt(++end);
        if (value < 0) {
            throw CommandError.of("The " + option + " argument must be >= 0.");
        }
        return value;
    }
}
