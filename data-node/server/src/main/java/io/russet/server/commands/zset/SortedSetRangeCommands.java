package io.russet.server.commands.zset;

import static io.russet.server.command.KeyUse.DELETE;
import static io.russet.server.command.KeyUse.OVERWRITE;
import static io.russet.server.command.KeyUse.READ;
import static io.russet.server.commands.zset.Range.Kind.LEX;
import static io.russet.server.commands.zset.Range.Kind.RANK;
import static io.russet.server.commands.zset.Range.Kind.SCORE;

import io.russet.server.command.Call;
import io.russet.server.command.Category;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declarations;
import io.russet.server.commands.common.KeyChanges;
import io.russet.server.commands.common.Replies;
import io.russet.server.commands.common.Span;
import io.russet.server.pubsub.KeyEvent;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.value.ElementVisitor;
import io.russet.storage.zset.SortedSetValue;
import org.jspecify.annotations.Nullable;

/** Reading, counting, storing and removing ranges of a sorted set. */
public final class SortedSetRangeCommands {
    private SortedSetRangeCommands() {}

    public static void declare(CommandTable table) {
        Declarations sets = table.group(Category.SORTEDSET);
        sets.command("zrange", -4, READ.at(1)).runs(call -> read(call, null, false));
        sets.command("zrevrange", -4, READ.at(1)).runs(call -> read(call, RANK, true));
        sets.command("zrangebyscore", -4, READ.at(1)).runs(call -> read(call, SCORE, false));
        sets.command("zrevrangebyscore", -4, READ.at(1)).runs(call -> read(call, SCORE, true));
        sets.command("zrangebylex", -4, READ.at(1)).runs(call -> read(call, LEX, false));
        sets.command("zrevrangebylex", -4, READ.at(1)).runs(call -> read(call, LEX, true));
        sets.command("zrangestore", -5, OVERWRITE.at(1), READ.at(2)).grows().runs(SortedSetRangeCommands::store);
        sets.command("zcount", 4, READ.at(1)).fast().runs(call -> count(call, SCORE));
        sets.command("zlexcount", 4, READ.at(1)).fast().runs(call -> count(call, LEX));
        sets.command("zremrangebyrank", 4, DELETE.at(1)).runs(call -> remove(call, RANK, KeyEvent.ZREMRANGEBYRANK));
        sets.command("zremrangebyscore", 4, DELETE.at(1)).runs(call -> remove(call, SCORE, KeyEvent.ZREMRANGEBYSCORE));
        sets.command("zremrangebylex", 4, DELETE.at(1)).runs(call -> remove(call, LEX, KeyEvent.ZREMRANGEBYLEX));
    }

    static void replyWith(Call call, SortedSetValue set, Span span, boolean reversed, boolean withScores) {
        ElementVisitor writer;
        if (withScores) {
            call.reply().pairs(span.count());
            writer = Replies.eachPair(call, () -> call.reply().real(set.visitedScore()));
        } else {
            call.reply().array(span.count());
            writer = Replies.eachBulk(call);
        }
        set.walk(reversed ? span.end() - 1 : span.from(), span.count(), reversed, writer);
    }

    private static void read(Call call, Range.@Nullable Kind kind, boolean reversed) {
        RangeQuery query = new RangeQuery(call, 1, kind, reversed);
        SortedSetValue set = call.read(1).sortedSet();
        replyWith(call, set, query.select(set), query.reversed, query.withScores);
    }

    private static void store(Call call) {
        RangeQuery query = new RangeQuery(call, 2, null, false);
        SortedSetValue source = call.read(2).sortedSet();
        Span span = query.select(source);
        Cell result = call.keyspace().scratch();
        result.sortedSet().expect(span.count());
        source.walk(span.from(), span.count(), false, member -> {
            result.sortedSet().put(member, source.visitedScore());
            return true;
        });
        KeyChanges.store(call, 1, result, span.count(), KeyEvent.ZRANGESTORE);
    }

    private static void count(Call call, Range.Kind kind) {
        Range range = Range.parse(call, 2, kind, false);
        call.reply().integer(range.in(call.read(1).sortedSet()).count());
    }

    private static void remove(Call call, Range.Kind kind, KeyEvent event) {
        Range range = Range.parse(call, 2, kind, false);
        Cell cell = call.write(1);
        Span span = range.in(cell.sortedSet());
        cell.sortedSet().removeRanks(span.from(), span.count());
        call.changed(cell, event, span.count());
        call.reply().integer(span.count());
    }
}
