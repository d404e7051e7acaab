package io.russet.server.commands.admin;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.resp.ReplyWriter;
import io.russet.server.command.Call;
import io.russet.server.command.Command;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declarations;
import io.russet.server.command.Request;
import io.russet.server.command.Tip;
import io.russet.server.commands.common.Replies;
import io.russet.server.observe.LatencyEvents;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import org.HdrHistogram.Histogram;

/** The subcommands of LATENCY. */
public final class LatencyCommands {
    private static final int GRAPH_ROWS = 4;
    private static final int GRAPH_COLUMNS = 80;
    private static final long FIRST_BUCKET_NANOS = 1024;

    private final LatencyEvents events;
    private final CommandTable table;

    public LatencyCommands(LatencyEvents events, CommandTable table) {
        this.events = events;
        this.table = table;
    }

    public void declare() {
        Declarations latency = table.group().container("latency");
        Tip[] tips = {Tip.RANDOM_OUTPUT, Tip.TO_ALL_NODES, Tip.SPECIAL_REPLY};
        latency.command("latest", 2)
                .admin()
                .tips(tips)
                .help("", "Gives each event's latest and longest delay.")
                .runs(this::latest);
        latency.command("history", 3)
                .admin()
                .tips(tips)
                .help("<event>", "Gives an event's last 160 delays.")
                .runs(this::history);
        latency.command("graph", 3)
                .admin()
                .tips(tips)
                .help("<event>", "Draws an event's last delays.")
                .runs(this::graph);
        latency.command("doctor", 2)
                .admin()
                .tips(tips)
                .help("", "Explains the delays, and what to do about them.")
                .runs(this::advise);
        latency.command("histogram", -2)
                .admin()
                .tips(tips)
                .help("[<command> ...]", "Counts commands' calls by how long they took.")
                .runs(this::histograms);
        latency.command("reset", -2)
                .admin()
                .tips(Tip.TO_ALL_NODES, Tip.SUM_REPLIES)
                .help("[<event> ...]", "Forgets the named events, or all.")
                .runs(this::reset);
    }

    private void latest(Call call) {
        ReplyWriter reply = call.reply();
        reply.array(events.byEvent().size());
        events.byEvent().forEach((event, series) -> {
            reply.array(4);
            reply.bulk(event);
            reply.integer(series.latest().unixSeconds());
            reply.integer(series.latest().ms());
            reply.integer(series.longestMs());
        });
    }

    private void history(Call call) {
        LatencyEvents.Series series = events.byEvent().get(call.arg(2).toString());
        List<LatencyEvents.Sample> samples = series == null ? List.of() : series.samples();
        call.reply().array(samples.size());
        for (LatencyEvents.Sample sample : samples) {
            call.reply().array(2);
            call.reply().integer(sample.unixSeconds());
            call.reply().integer(sample.ms());
        }
    }

    private void graph(Call call) {
        LatencyEvents.Series series = events.byEvent().get(call.arg(2).toString());
        if (series == null) {
            throw CommandError.of("No samples available for event '" + Request.excerpt(call.arg(2)) + "'");
        }
        List<LatencyEvents.Sample> all = series.samples();
        List<LatencyEvents.Sample> shown = all.subList(Math.max(0, all.size() - GRAPH_COLUMNS), all.size());
        LongSummaryStatistics ms =
                shown.stream().mapToLong(LatencyEvents.Sample::ms).summaryStatistics();
        StringBuilder text = new StringBuilder(call.arg(2) + " - high " + ms.getMax() + " ms, low " + ms.getMin()
                + " ms (all time high " + series.longestMs() + " ms)\n");
        for (int row = GRAPH_ROWS - 1; row >= 0; row--) {
            for (LatencyEvents.Sample sample : shown) {
                text.append(sample.ms() * GRAPH_ROWS > ms.getMax() * row ? '#' : ' ');
            }
            text.append('\n');
        }
        long nowSeconds = call.nowMs() / 1000;
        call.reply()
                .verbatim(text + "From " + (nowSeconds - shown.get(0).unixSeconds()) + " to "
                        + (nowSeconds - series.latest().unixSeconds()) + " seconds ago.\n");
    }

    private void advise(Call call) {
        StringBuilder text = new StringBuilder();
        events.byEvent()
                .forEach((event, series) -> text.append(event)
                        .append(": ")
                        .append(series.samples().size())
                        .append(" delays of ")
                        .append(Math.round(series.samples().stream()
                                .mapToLong(LatencyEvents.Sample::ms)
                                .average()
                                .orElseThrow()))
                        .append(" ms on average, and ")
                        .append(series.longestMs())
                        .append(" ms at most. ")
                        .append(adviceOn(event))
                        .append('\n'));
        call.reply()
                .verbatim(
                        !text.isEmpty()
                                ? text.toString()
                                : events.isOn()
                                        ? "Nothing has reached latency-monitor-threshold.\n"
                                        : "Latency monitoring is off. Turn it on with CONFIG SET latency-monitor-threshold <milliseconds>.\n");
    }

    private static String adviceOn(String event) {
        return event.equals("command")
                ? "SLOWLOG GET names the commands, and TOPKEYS ELEMENTS the keys that make them slow."
                : "This work is short by itself, so the process was probably kept from running: look for a CPU limit, swapping, or a busy host.";
    }

    private void reset(Call call) {
        int before = events.byEvent().size();
        events.byEvent()
                .keySet()
                .removeIf(event -> call.count() == 2 || call.argsFrom(2).contains(Bytes.latin1(event)));
        call.reply().integer(before - events.byEvent().size());
    }

    /** A command's name stands for its subcommands too. */
    private void histograms(Call call) {
        List<Command> commands = table.commandsAndSubcommands().stream()
                .filter(command -> command.stats().latency() != null)
                .filter(command -> call.count() == 2
                        || call.argsFrom(2).stream()
                                .anyMatch(name -> name.is(command.fullName()) || name.is(command.rootName())))
                .toList();
        call.reply().map(commands.size());
        for (Command command : commands) {
            call.reply().bulk(command.fullName());
            write(call.reply(), Objects.requireNonNull(command.stats().latency()));
        }
    }

    /** Each bucket is twice the one before, and counts all up to its bound. Those that add nothing are left out. */
    private static void write(ReplyWriter reply, Histogram histogram) {
        Map<Long, Long> buckets = new LinkedHashMap<>();
        for (long nanos = FIRST_BUCKET_NANOS, counted = 0; counted < histogram.getTotalCount(); nanos *= 2) {
            long upTo = histogram.getCountBetweenValues(0, nanos - 1);
            if (upTo > counted) {
                buckets.put(nanos / 1000, upTo);
            }
            counted = upTo;
        }
        reply.map(2);
        Replies.field(reply, "calls", histogram.getTotalCount());
        reply.bulk("histogram_usec");
        reply.map(buckets.size());
        buckets.forEach((micros, count) -> {
            reply.integer(micros);
            reply.integer(count);
        });
    }
}
