package io.russet.server.commands.zset;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.Doubles;
import io.russet.server.command.Call;
import io.russet.server.command.CommandError;
import io.russet.server.commands.common.Span;
import io.russet.storage.zset.SortedSetValue;

/** Two bounds on a sorted set. They are parsed before the key is opened, and then turned into ranks. */
@FunctionalInterface
interface Range {
    enum Kind {
        RANK,
        SCORE,
        LEX
    }

    /** In ranks from the lowest member. */
    Span in(SortedSetValue set);

    /** In a reversed range, ranks count from the top, and the upper score or member comes first. */
    static Range parse(Call call, int index, Kind kind, boolean reversed) {
        Bytes min = call.arg(reversed ? index + 1 : index);
        Bytes max = call.arg(reversed ? index : index + 1);
        return switch (kind) {
            case RANK -> byRank(call.longAt(index), call.longAt(index + 1), reversed);
            case SCORE -> byScore(score(min), isOpen(min), score(max), isOpen(max));
            case LEX -> byMember(checkMemberBound(min), checkMemberBound(max));
        };
    }

    private static Range byRank(long start, long stop, boolean fromTop) {
        return set -> {
            Span span = Span.ofIndexes(start, stop, set.size());
            return fromTop ? Span.between(set.size() - span.end(), set.size() - span.from()) : span;
        };
    }

    private static Range byScore(double min, boolean minOpen, double max, boolean maxOpen) {
        return set -> Span.between(set.countBelow(min, minOpen), set.countBelow(max, !maxOpen));
    }

    private static Range byMember(Bytes min, Bytes max) {
        return set -> Span.between(countBelow(set, min, isOpen(min)), countBelow(set, max, !isOpen(max)));
    }

    private static long countBelow(SortedSetValue set, Bytes bound, boolean inclusive) {
        return bound.at(0) == '-'
                ? 0
                : bound.at(0) == '+' ? set.size() : set.countBelow(bound.slice(1, bound.length()), inclusive);
    }

    private static boolean isOpen(Bytes bound) {
        return !bound.isEmpty() && bound.at(0) == '(';
    }

    private static double score(Bytes bound) {
        double score = Doubles.parseLenient(isOpen(bound) ? bound.slice(1, bound.length()) : bound);
        if (Double.isNaN(score)) {
            throw CommandError.of("min or max is not a float");
        }
        return score;
    }

    private static Bytes checkMemberBound(Bytes bound) {
        if (!bound.is("-") && !bound.is("+") && !isOpen(bound) && (bound.isEmpty() || bound.at(0) != '[')) {
            throw CommandError.of("min or max not valid string range item");
        }
        return bound;
    }
}
