package io.russet.server.commands.zset;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.command.Call;
import io.russet.server.command.CommandError;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.member.MemberCollection;
import io.russet.storage.value.ValueType;
import io.russet.storage.zset.SortedSetValue;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleBinaryOperator;

/** The inputs and options of a union, intersection or difference: {@code numkeys key... [option...]}. */
final class Operands {
    enum Operation {
        UNION,
        INTERSECTION,
        DIFFERENCE
    }

    enum Result {
        REPLY,
        STORE,
        COUNT
    }

    /** A sorted set, or a set whose members all score 1. */
    record Input(MemberCollection members, double weight) {
        /** Zero times infinity counts as zero. */
        double visitedScore() {
            return orZero(weight * (members instanceof SortedSetValue sorted ? sorted.visitedScore() : 1));
        }

        /** Without the weight, or NaN if the member is absent. */
        double plainScore(Bytes member) {
            return members instanceof SortedSetValue sorted
                    ? sorted.score(member)
                    : members.contains(member) ? 1 : Double.NaN;
        }
    }

    final List<Input> inputs = new ArrayList<>();
    DoubleBinaryOperator aggregate = Operands::sum;
    boolean withScores;
    long limit;

    Operands(Call call, Operation operation, Result result) {
        int countIndex = result == Result.STORE ? 2 : 1;
        long keys = call.longAt(countIndex);
        if (keys < 1) {
            throw CommandError.of(
                    "at least 1 input key is needed for '" + call.command().fullName() + "' command");
        }
        if (keys >= call.count() - countIndex) {
            throw CommandError.syntax();
        }
        for (int i = 1; i <= keys; i++) {
            Cell cell = call.read(countIndex + i);
            inputs.add(new Input(cell.type() == ValueType.SET ? cell.set() : cell.sortedSet(), 1));
        }
        boolean scored = operation != Operation.DIFFERENCE && result != Result.COUNT;
        for (int i = countIndex + 1 + inputs.size(); i < call.count(); i++) {
            if (scored && call.isOption(i, "weights", inputs.size())) {
                for (int n = 0; n < inputs.size(); n++) {
                    inputs.set(n, new Input(inputs.get(n).members, call.doubleAt(++i, "weight value is not a float")));
                }
            } else if (scored && call.isOption(i, "aggregate", 1)) {
                aggregate = aggregateAt(call, ++i);
            } else if (result == Result.REPLY && call.arg(i).is("withscores")) {
                withScores = true;
            } else if (result == Result.COUNT && call.isOption(i, "limit", 1)) {
                limit = call.longAtLeast(++i, 0, "LIMIT can't be negative");
            } else {
                throw CommandError.syntax();
            }
        }
        if (operation != Operation.DIFFERENCE) {
            // Smallest first: the cheapest intersection, and the order in which Redis rounds its sums.
            inputs.sort(Comparator.comparingLong(input -> input.members.size()));
        }
    }

    private static DoubleBinaryOperator aggregateAt(Call call, int index) {
        if (call.arg(index).is("sum")) {
            return Operands::sum;
        }
        return call.choiceAt(index, "min", "max")
                ? (total, score) -> score < total ? score : total
                : (total, score) -> score > total ? score : total;
    }

    private static double sum(double total, double score) {
        return orZero(total + score);
    }

    private static double orZero(double score) {
        return Double.isNaN(score) ? 0 : score;
    }
}
