package io.russet.server.commands.zset;

import static io.russet.server.command.KeyUse.DELETE;
import static io.russet.server.command.KeyUse.INSPECT;
import static io.russet.server.command.KeyUse.READ;
import static io.russet.server.command.KeyUse.READ_UPDATE;
import static io.russet.server.command.KeyUse.UPDATE;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.Doubles;
import io.russet.server.command.Call;
import io.russet.server.command.Category;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declarations;
import io.russet.server.command.Tip;
import io.russet.server.commands.common.MemberRemoval;
import io.russet.server.commands.common.RandomMembers;
import io.russet.server.commands.common.Scan;
import io.russet.server.pubsub.KeyEvent;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.zset.SortedSetValue;

/** Commands on single members of a sorted set. */
public final class SortedSetCommands {
    private SortedSetCommands() {}

    public static void declare(CommandTable table) {
        Declarations sets = table.group(Category.SORTEDSET);
        sets.command("zadd", -4, UPDATE.at(1)).grows().fast().runs(SortedSetCommands::add);
        sets.command("zincrby", 4, READ_UPDATE.at(1))
                .grows()
                .fast()
                .runs(call -> add(call, new AddOptions(call, true)));
        sets.command("zrem", -3, DELETE.at(1))
                .fast()
                .runs(call -> MemberRemoval.run(call, Cell::sortedSet, KeyEvent.ZREM));
        sets.command("zcard", 2, INSPECT.at(1))
                .fast()
                .runs(call -> call.reply().integer(call.read(1).sortedSet().size()));
        sets.command("zscore", 3, READ.at(1))
                .fast()
                .runs(call -> scoreOrNil(call, call.read(1).sortedSet().score(call.arg(2))));
        sets.command("zmscore", -3, READ.at(1)).fast().runs(SortedSetCommands::scores);
        sets.command("zrank", -3, READ.at(1)).fast().runs(call -> rank(call, false));
        sets.command("zrevrank", -3, READ.at(1)).fast().runs(call -> rank(call, true));
        sets.command("zrandmember", -2, READ.at(1)).tips(Tip.RANDOM_OUTPUT).runs(SortedSetCommands::randomMembers);
        sets.command("zscan", -3, READ.at(1))
                .tips(Tip.RANDOM_OUTPUT)
                .runs(call -> Scan.members(call, Cell::sortedSet, set -> Doubles.format(set.visitedScore())));
    }

    public static void add(Call call) {
        add(call, new AddOptions(call, false));
    }

    private static void add(Call call, AddOptions options) {
        double[] given = new double[(call.count() - options.firstPair) / 2];
        for (int i = 0; i < given.length; i++) {
            given[i] = call.doubleAt(options.firstPair + 2 * i, CommandError.NOT_A_FLOAT);
        }
        Cell cell = call.write(1);
        SortedSetValue set = cell.sortedSet();
        if (cell.exists() || !options.onlyExisting) {
            set.expect(given.length);
        }
        long added = 0;
        long updated = 0;
        double score = Double.NaN;
        for (int i = 0; i < given.length; i++) {
            Bytes member = call.arg(options.firstPair + 2 * i + 1);
            score = options.needsOldScore() ? options.decide(set.score(member), given[i]) : given[i];
            if (!Double.isNaN(score)) {
                double old = set.put(member, score);
                added += Double.isNaN(old) ? 1 : 0;
                updated += !Double.isNaN(old) && old != score ? 1 : 0;
            }
        }
        call.changed(cell, options.increments ? KeyEvent.ZINCR : KeyEvent.ZADD, added + updated);
        if (options.increments) {
            scoreOrNil(call, score);
        } else {
            call.reply().integer(options.countsUpdates ? added + updated : added);
        }
    }

    private static void scoreOrNil(Call call, double score) {
        if (Double.isNaN(score)) {
            call.reply().nil();
        } else {
            call.reply().real(score);
        }
    }

    private static void scores(Call call) {
        SortedSetValue set = call.read(1).sortedSet();
        call.reply().array(call.count() - 2L);
        for (int i = 2; i < call.count(); i++) {
            scoreOrNil(call, set.score(call.arg(i)));
        }
    }

    private static void rank(Call call, boolean fromTop) {
        if (call.count() > 4) {
            throw CommandError.arity(call.command());
        }
        boolean withScore = call.count() == 4;
        if (withScore && !call.arg(3).is("withscore")) {
            throw CommandError.syntax();
        }
        SortedSetValue set = call.read(1).sortedSet();
        double score = set.score(call.arg(2));
        if (Double.isNaN(score) && withScore) {
            call.reply().nilArray();
        } else if (Double.isNaN(score)) {
            call.reply().nil();
        } else {
            long rank = set.rank(call.arg(2), score);
            if (withScore) {
                call.reply().array(2);
            }
            call.reply().integer(fromTop ? set.size() - 1 - rank : rank);
            if (withScore) {
                call.reply().real(score);
            }
        }
    }

    private static void randomMembers(Call call) {
        RandomMembers.reply(
                call, Cell::sortedSet, "withscores", set -> call.reply().real(set.visitedScore()));
    }
}
