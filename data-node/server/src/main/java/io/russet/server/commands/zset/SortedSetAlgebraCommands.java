package io.russet.server.commands.zset;

import static io.russet.server.command.KeyUse.OVERWRITE;
import static io.russet.server.command.KeyUse.READ;
import static io.russet.server.commands.zset.Operands.Operation.DIFFERENCE;
import static io.russet.server.commands.zset.Operands.Operation.INTERSECTION;
import static io.russet.server.commands.zset.Operands.Operation.UNION;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.command.Call;
import io.russet.server.command.Category;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declarations;
import io.russet.server.command.KeySpec;
import io.russet.server.commands.common.Counter;
import io.russet.server.commands.common.KeyChanges;
import io.russet.server.commands.common.Span;
import io.russet.server.commands.zset.Operands.Input;
import io.russet.server.commands.zset.Operands.Operation;
import io.russet.server.commands.zset.Operands.Result;
import io.russet.server.pubsub.KeyEvent;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.zset.SortedSetValue;

/** Unions, intersections and differences of sorted sets. */
public final class SortedSetAlgebraCommands {
    private SortedSetAlgebraCommands() {}

    public static void declare(CommandTable table) {
        Declarations sets = table.group(Category.SORTEDSET);
        sets.command("zunion", -3, READ.countedAt(1)).runs(call -> reply(call, UNION));
        sets.command("zinter", -3, READ.countedAt(1)).runs(call -> reply(call, INTERSECTION));
        sets.command("zdiff", -3, READ.countedAt(1)).runs(call -> reply(call, DIFFERENCE));
        sets.command("zintercard", -3, READ.countedAt(1)).runs(SortedSetAlgebraCommands::countIntersection);
        KeySpec[] stored = {OVERWRITE.at(1), READ.countedAt(2)};
        sets.command("zunionstore", -4, stored).grows().runs(call -> store(call, UNION, KeyEvent.ZUNIONSTORE));
        sets.command("zinterstore", -4, stored).grows().runs(call -> store(call, INTERSECTION, KeyEvent.ZINTERSTORE));
        sets.command("zdiffstore", -4, stored).grows().runs(call -> store(call, DIFFERENCE, KeyEvent.ZDIFFSTORE));
    }

    private static void reply(Call call, Operation operation) {
        Operands operands = new Operands(call, operation, Result.REPLY);
        SortedSetValue result = call.keyspace().scratch().sortedSet();

        compute(operands, operation, result);
        SortedSetRangeCommands.replyWith(call, result, new Span(0, result.size()), false, operands.withScores);
    }

    private static void store(Call call, Operation operation, KeyEvent event) {
        Operands operands = new Operands(call, operation, Result.STORE);
        Cell result = call.keyspace().scratch();
        compute(operands, operation, result.sortedSet());
        result.sortedSet().packIfSmall();
        KeyChanges.store(call, 1, result, result.sortedSet().size(), event);
    }

    private static void countIntersection(Call call) {
        Operands operands = new Operands(call, INTERSECTION, Result.COUNT);
        Counter counter = new Counter(operands.limit);
        operands.inputs
                .get(0)
                .members()
                .forEach(member -> Double.isNaN(commonScore(operands, member)) || counter.visit(member));
        call.reply().integer(counter.count());
    }

    /** The result is a tree from the start, as a packed set is slow to update and loses the sign of a zero. */
    private static void compute(Operands operands, Operation operation, SortedSetValue result) {
        result.expect(Long.MAX_VALUE);
        for (Input input : operation == UNION ? operands.inputs : operands.inputs.subList(0, 1)) {
            input.members().forEach(member -> {
                double score = switch (operation) {
                    case UNION -> unitedScore(operands, result.score(member), input.visitedScore());
                    case INTERSECTION -> commonScore(operands, member);
                    case DIFFERENCE -> isOnlyInFirst(operands, member) ? input.visitedScore() : Double.NaN;
                };
                if (score == 0 && result.score(member) == 0) {
                    // To a sorted set 0 and -0 are the same score, so the sign changes only by way of another.
                    result.put(member, 1);
                }
                if (!Double.isNaN(score)) {
                    result.put(member, score);
                }
                return true;
            });
        }
    }

    private static double unitedScore(Operands operands, double soFar, double score) {
        return Double.isNaN(soFar) ? score : operands.aggregate.applyAsDouble(soFar, score);
    }

    /** For the member being visited in the first input: NaN unless all others have it too. */
    private static double commonScore(Operands operands, Bytes member) {
        double total = operands.inputs.get(0).visitedScore();
        for (Input other : operands.inputs.subList(1, operands.inputs.size())) {
            double score = other.plainScore(member);
            if (Double.isNaN(score)) {
                return score;
            }
            total = operands.aggregate.applyAsDouble(total, score * other.weight());
        }
        return total;
    }

    private static boolean isOnlyInFirst(Operands operands, Bytes member) {
        for (Input other : operands.inputs.subList(1, operands.inputs.size())) {
            if (other.members().contains(member)) {
                return false;
            }
        }
        return true;
    }
}
