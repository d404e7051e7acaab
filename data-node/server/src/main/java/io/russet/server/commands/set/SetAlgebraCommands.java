package io.russet.server.commands.set;

import static io.russet.server.command.KeyUse.OVERWRITE;
import static io.russet.server.command.KeyUse.READ;
import static io.russet.server.command.KeyUse.UPDATE;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.command.Call;
import io.russet.server.command.Category;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declarations;
import io.russet.server.command.Tip;
import io.russet.server.commands.common.Counter;
import io.russet.server.commands.common.KeyChanges;
import io.russet.server.pubsub.KeyEvent;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.set.SetValue;
import io.russet.storage.value.ElementVisitor;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiConsumer;

/** Intersections, unions and differences of sets. */
public final class SetAlgebraCommands {
    private SetAlgebraCommands() {}

    /** Shows each member of a result at least once. */
    private interface Operation extends BiConsumer<List<SetValue>, ElementVisitor> {}

    public static void declare(CommandTable table) {
        Declarations sets = table.group(Category.SET);
        sets.command("sinter", -2, READ.from(1))
                .tips(Tip.RANDOM_ORDER)
                .runs(call -> reply(call, SetAlgebraCommands::intersect));
        sets.command("sunion", -2, READ.from(1))
                .tips(Tip.RANDOM_ORDER)
                .runs(call -> reply(call, SetAlgebraCommands::unite));
        sets.command("sdiff", -2, READ.from(1))
                .tips(Tip.RANDOM_ORDER)
                .runs(call -> reply(call, SetAlgebraCommands::subtract));
        sets.command("sinterstore", -3, UPDATE.at(1), READ.from(2))
                .grows()
                .runs(call -> store(call, SetAlgebraCommands::intersect, KeyEvent.SINTERSTORE));
        sets.command("sunionstore", -3, OVERWRITE.at(1), READ.from(2))
                .grows()
                .runs(call -> store(call, SetAlgebraCommands::unite, KeyEvent.SUNIONSTORE));
        sets.command("sdiffstore", -3, OVERWRITE.at(1), READ.from(2))
                .grows()
                .runs(call -> store(call, SetAlgebraCommands::subtract, KeyEvent.SDIFFSTORE));
        sets.command("sintercard", -3, READ.countedAt(1)).runs(SetAlgebraCommands::countIntersection);
    }

    private static void reply(Call call, Operation operation) {
        SetCommands.replyWith(call, compute(call, 1, operation).set());
    }

    private static void store(Call call, Operation operation, KeyEvent event) {
        Cell result = compute(call, 2, operation);
        KeyChanges.store(call, 1, result, result.set().size(), event);
    }

    private static Cell compute(Call call, int fromKey, Operation operation) {
        Cell result = call.keyspace().scratch();
        operation.accept(open(call, fromKey, call.count()), member -> {
            result.set().add(member);
            return true;
        });
        return result;
    }

    private static void countIntersection(Call call) {
        long keys = call.longAtLeast(1, 1, "numkeys should be greater than 0");
        if (keys > call.count() - 2) {
            throw CommandError.of("Number of keys can't be greater than number of args");
        }
        int toKey = 2 + (int) keys;
        long limit = 0;
        for (int i = toKey; i < call.count(); i += 2) {
            if (!call.isOption(i, "limit", 1)) {
                throw CommandError.syntax();
            }
            limit = call.longAtLeast(i + 1, 0, "LIMIT can't be negative");
        }
        Counter counter = new Counter(limit);
        intersect(open(call, 2, toKey), counter);
        call.reply().integer(counter.count());
    }

    private static List<SetValue> open(Call call, int fromKey, int toKey) {
        List<SetValue> sets = new ArrayList<>();
        for (int i = fromKey; i < toKey; i++) {
            sets.add(call.read(i).set());
        }
        return sets;
    }

    /** Walks the smallest set, and shows each member once. */
    private static void intersect(List<SetValue> sets, ElementVisitor result) {
        sets.sort(Comparator.comparingLong(SetValue::size));
        sets.get(0).forEach(member -> !othersAgree(sets, member, true) || result.visit(member));
    }

    private static void unite(List<SetValue> sets, ElementVisitor result) {
        sets.forEach(set -> set.forEach(result));
    }

    private static void subtract(List<SetValue> sets, ElementVisitor result) {
        sets.get(0).forEach(member -> !othersAgree(sets, member, false) || result.visit(member));
    }

    /** Whether all sets after the first have the member, or all lack it. */
    private static boolean othersAgree(List<SetValue> sets, Bytes member, boolean have) {
        for (int i = 1; i < sets.size(); i++) {
            if (sets.get(i).contains(member) != have) {
                return false;
            }
        }
        return true;
    }
}
