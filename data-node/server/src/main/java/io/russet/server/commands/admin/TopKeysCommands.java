package io.russet.server.commands.admin;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.resp.ReplyWriter;
import io.russet.server.command.Call;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declarations;
import io.russet.server.command.Flag;
import io.russet.server.command.Suspension;
import io.russet.server.command.Tip;
import io.russet.server.commands.common.Replies;
import io.russet.server.observe.BigKeySearch;
import io.russet.server.observe.HotKeys;
import io.russet.server.system.Clock;
import io.russet.server.system.Scheduler;
import java.util.List;
import java.util.function.LongSupplier;

/** The hottest and the largest keys. */
public final class TopKeysCommands {
    private static final long DEFAULT_COUNT = 10;
    private static final long MAX_COUNT = 1000;
    private static final long SLICE_NANOS = 500_000;

    private final HotKeys hotKeys;
    private final Clock clock;
    private final Scheduler scheduler;
    private final LongSupplier uptimeMs;

    public TopKeysCommands(HotKeys hotKeys, Clock clock, Scheduler scheduler, LongSupplier uptimeMs) {
        this.hotKeys = hotKeys;
        this.clock = clock;
        this.scheduler = scheduler;
        this.uptimeMs = uptimeMs;
    }

    public void declare(CommandTable table) {
        Declarations top = table.group().container("topkeys");
        top.command("hot", -2)
                .admin()
                .tips(Tip.RANDOM_OUTPUT)
                .help("[COUNT <count>]", "Lists the keys that commands have named most of late.")
                .runs(this::hot);
        top.command("reset", 2).admin().help("", "Forgets which keys are hot.").runs(call -> {
            hotKeys.reset(uptimeMs.getAsLong());
            call.reply().ok();
        });
        for (String measure : List.of("bytes", "elements")) {
            top.command(measure, -2)
                    .with(Flag.ADMIN, Flag.NOSCRIPT, Flag.NO_MULTI)
                    .tips(Tip.RANDOM_OUTPUT)
                    .help(
                            "[COUNT <count>]",
                            "Lists the keys with the most " + measure + ". Only the caller waits for the search.")
                    .runs(call -> big(call, measure.equals("bytes")));
        }
    }

    private void hot(Call call) {
        List<HotKeys.Key> keys = hotKeys.top(count(call), uptimeMs.getAsLong());
        ReplyWriter reply = call.reply();
        reply.array(keys.size());
        for (HotKeys.Key key : keys) {
            open(reply, 4, key.database(), key.name());
            Replies.field(reply, "per-second", Math.round(key.perSecond()));
            reply.bulk("percent");
            reply.real(Math.rint(key.share() * 1000) / 10);
        }
    }

    private void big(Call call, boolean byBytes) {
        BigKeySearch search = new BigKeySearch(call.keyspace(), byBytes, count(call));
        Suspension suspension = call.suspend(0, unblocked -> unblocked.reply().nilArray());
        scheduler.nextTurn(() -> slice(search, suspension));
    }

    private void slice(BigKeySearch search, Suspension suspension) {
        for (long start = clock.nanos(); !suspension.isOver(); ) {
            if (!search.step()) {
                suspension.resume(call -> write(call.reply(), search.result()));
                return;
            }
            if (clock.nanos() - start > SLICE_NANOS) {
                scheduler.nextTurn(() -> slice(search, suspension));
                return;
            }
        }
    }

    private static void write(ReplyWriter reply, List<BigKeySearch.Key> keys) {
        reply.array(keys.size());
        for (BigKeySearch.Key key : keys) {
            open(reply, 5, key.database(), key.name());
            reply.bulk("type");
            reply.bulk(key.type().label());
            Replies.field(reply, "bytes", key.bytes());
            Replies.field(reply, "elements", key.elements());
        }
    }

    private static void open(ReplyWriter reply, int fields, int database, Bytes key) {
        reply.map(fields);
        reply.bulk("key");
        reply.bulk(key);
        Replies.field(reply, "db", database);
    }

    private static long count(Call call) {
        if (call.count() != 2 && (call.count() != 4 || !call.arg(2).is("count"))) {
            throw CommandError.syntax();
        }
        return call.count() == 2 ? DEFAULT_COUNT : call.longAt(3, 1, MAX_COUNT);
    }
}
