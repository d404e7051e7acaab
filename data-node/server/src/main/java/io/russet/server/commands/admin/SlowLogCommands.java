package io.russet.server.commands.admin;

import io.russet.protocol.resp.ReplyWriter;
import io.russet.server.command.Call;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declarations;
import io.russet.server.command.Flag;
import io.russet.server.command.Tip;
import io.russet.server.observe.Monitors;
import io.russet.server.observe.SlowLog;
import java.util.List;

/** SLOWLOG and MONITOR. */
public final class SlowLogCommands {
    private static final long DEFAULT_COUNT = 10;

    private final SlowLog log;
    private final Monitors monitors;

    public SlowLogCommands(SlowLog log, Monitors monitors) {
        this.log = log;
        this.monitors = monitors;
    }

    public void declare(CommandTable table) {
        table.group().command("monitor", 1).admin().runs(this::monitor);
        Declarations slow = table.group().container("slowlog");
        slow.command("get", -2)
                .anyTime()
                .with(Flag.ADMIN)
                .tips(Tip.TO_ALL_NODES, Tip.RANDOM_OUTPUT)
                .help("[<count>]", "Shows the latest slow commands: 10, so many, or with -1 all.")
                .runs(this::show);
        slow.command("len", 2)
                .anyTime()
                .with(Flag.ADMIN)
                .tips(Tip.TO_ALL_NODES, Tip.SUM_REPLIES, Tip.RANDOM_OUTPUT)
                .help("", "Counts the entries.")
                .runs(call -> call.reply().integer(log.size()));
        slow.command("reset", 2)
                .anyTime()
                .with(Flag.ADMIN)
                .tips(Tip.TO_ALL_NODES, Tip.ALL_SUCCEED)
                .help("", "Forgets the entries.")
                .runs(call -> {
                    log.clear();
                    call.reply().ok();
                });
    }

    private void monitor(Call call) {
        if (call.isNested()) {
            throw CommandError.of("MONITOR isn't allowed for DENY BLOCKING client");
        }
        if (!call.client().monitors) {
            monitors.add(call.client());
            call.reply().ok();
        }
    }

    private void show(Call call) {
        if (call.count() > 3) {
            throw CommandError.subcommandSyntax(call);
        }
        long count = call.count() == 2
                ? DEFAULT_COUNT
                : call.longAtLeast(2, -1, "count should be greater than or equal to -1");
        List<SlowLog.Entry> entries = log.newest(count < 0 ? Long.MAX_VALUE : count);
        ReplyWriter reply = call.reply();
        reply.array(entries.size());
        for (SlowLog.Entry entry : entries) {
            reply.array(6);
            reply.integer(entry.id());
            reply.integer(entry.unixSeconds());
            reply.integer(entry.micros());
            reply.bulks(entry.words());
            reply.bulk(entry.address());
            reply.bulk(entry.clientName());
        }
    }
}
