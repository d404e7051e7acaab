package io.russet.server.commands.zset;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.command.Call;
import io.russet.server.command.CommandError;
import io.russet.server.command.Flag;
import io.russet.server.commands.common.Span;
import io.russet.storage.zset.SortedSetValue;
import org.jspecify.annotations.Nullable;

/** The arguments of ZRANGE, of ZRANGESTORE, and of the older commands that fix the kind and direction by their name. */
final class RangeQuery {
    final Range range;
    boolean reversed;
    boolean withScores;

    private long offset;
    private long limit = -1;

    /** With a null kind, the options choose both it and the direction. */
    RangeQuery(Call call, int keyIndex, Range.@Nullable Kind fixedKind, boolean fixedReversed) {
        Range.Kind kind = fixedKind;
        reversed = fixedReversed;
        for (int i = keyIndex + 3; i < call.count(); i++) {
            Bytes word = call.arg(i);
            if (word.is("withscores") && !call.command().has(Flag.WRITE)) {
                withScores = true;
            } else if (call.isOption(i, "limit", 2)) {
                offset = call.longAt(++i);
                limit = call.longAt(++i);
            } else if (word.is("rev") && fixedKind == null && !reversed) {
                reversed = true;
            } else if (kind == null && (word.is("byscore") || word.is("bylex"))) {
                kind = word.is("byscore") ? Range.Kind.SCORE : Range.Kind.LEX;
            } else {
                throw CommandError.syntax();
            }
        }
        if (kind == null || kind == Range.Kind.RANK) {
            if (limit != -1) {
                throw CommandError.of(
                        "syntax error, LIMIT is only supported in combination with either BYSCORE or BYLEX");
            }
            kind = Range.Kind.RANK;
            offset = 0;
        }
        if (withScores && kind == Range.Kind.LEX) {
            throw CommandError.of("syntax error, WITHSCORES not supported in combination with BYLEX");
        }
        range = Range.parse(call, keyIndex + 1, kind, reversed);
    }

    /** The ranks that are left after LIMIT. */
    Span select(SortedSetValue set) {
        Span all = range.in(set);
        if (offset < 0 || offset >= all.count()) {
            return Span.EMPTY;
        }
        long count = limit < 0 ? all.count() - offset : Math.min(limit, all.count() - offset);
        return new Span(reversed ? all.end() - offset - count : all.from() + offset, count);
    }
}
