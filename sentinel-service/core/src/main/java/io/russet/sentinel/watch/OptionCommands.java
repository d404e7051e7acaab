package io.russet.sentinel.watch;

import static io.russet.sentinel.watch.Descriptions.bulk;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.Glob;
import io.russet.protocol.client.Resp;
import io.russet.sentinel.model.Names;
import io.russet.sentinel.model.Numbers;
import io.russet.sentinel.model.Option;
import io.russet.sentinel.model.Period;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** The subcommands that are about the Sentinel as a whole. */
final class OptionCommands {
    private static final String LOGLEVEL = "loglevel";

    private final Watcher watcher;
    private final Context context;
    private final Subcommand.Host process;

    OptionCommands(Watcher watcher, Subcommand.Host process) {
        this.watcher = watcher;
        this.process = process;
        context = watcher.context;
    }

    List<Subcommand> subcommands() {
        return List.of(
                new Subcommand(
                        "config",
                        -4,
                        "(GET|SET) <argument> ...",
                        "Reads the Sentinel's options, or sets them, all or none.",
                        this::configure),
                new Subcommand(
                        "flushconfig",
                        2,
                        "",
                        "Writes the configuration file, even if it has been deleted.",
                        request -> {
                            context.store.directivesChanged();
                            request.replyOnceSaved(context.store);
                        }),
                new Subcommand(
                        "debug",
                        -2,
                        "[<period> <milliseconds> ...]",
                        "Shows or changes the internal periods, for tests.",
                        this::debug),
                new Subcommand(
                        "simulate-failure",
                        -3,
                        "(CRASH-AFTER-ELECTION|CRASH-AFTER-PROMOTION|HELP) ...",
                        "Makes the Sentinel stop in the middle of a failover, for tests.",
                        this::simulateFailure));
    }

    private Map<String, String> current() {
        Map<String, String> values = new LinkedHashMap<>();
        EnumSet.complementOf(EnumSet.of(Option.DENY_SCRIPTS_RECONFIG))
                .forEach(option -> values.put(Names.word(option), option.in(context.options)));
        values.put(LOGLEVEL, process.logLevel());
        return values;
    }

    private void configure(Request request) {
        List<String> rest = request.arguments().subList(1, request.count());
        if (request.at(0).equalsIgnoreCase("get")) {
            Map<String, String> found = new LinkedHashMap<>();
            for (String pattern : rest) {
                current().forEach((name, value) -> {
                    if (Glob.matchesIgnoringCase(Bytes.latin1(pattern), Bytes.latin1(name))) {
                        found.put(name, value);
                    }
                });
            }
            request.reply(map(found));
        } else if (request.at(0).equalsIgnoreCase("set") && rest.size() >= 2) {
            parse(rest).forEach(this::apply);
            request.replyOnceSaved(context.store);
        } else {
            throw Request.invalid(
                    "Only SENTINEL CONFIG GET <param> [<param> <param> ...]/ SET <param> <value> [<param> <value> ...] are supported.");
        }
    }

    private Map<String, String> parse(List<String> words) {
        Map<String, String> changes = new LinkedHashMap<>();
        for (int i = 0; i < words.size(); i += 2) {
            String word = words.get(i);
            String name = word.toLowerCase(Locale.ROOT);
            if (!current().containsKey(name)) {
                throw Request.invalid("Invalid argument '" + word + "' to SENTINEL CONFIG SET");
            } else if (changes.containsKey(name)) {
                throw Request.invalid("Duplicate argument '" + word + "' to SENTINEL CONFIG SET");
            } else if (i + 1 == words.size()) {
                throw Request.invalid("Missing argument '" + word + "' value");
            }
            String given = words.get(i + 1);
            Option option = Names.constant(Option.class, name);
            String value = option != null ? option.normalize(given) : process.setLogLevel(given, false) ? given : null;
            if (value == null) {
                throw Request.invalid("Invalid value '" + given + "' to SENTINEL CONFIG SET '" + word + "'");
            }
            changes.put(name, value);
        }
        return changes;
    }

    private void apply(String name, String value) {
        Option option = Names.constant(Option.class, name);
        if (option == null) {
            process.setLogLevel(value, true);
            context.store.directivesChanged();
            return;
        }
        context.options.put(option, value);
        for (Group group : watcher.groups.values()) {
            if (option == Option.SENTINEL_USER || option == Option.SENTINEL_PASS) {
                watcher.wake(group).peers.all().forEach(peer -> peer.disconnect("its credentials have changed"));
            }
        }
    }

    private void debug(Request request) {
        if (request.count() == 0) {
            Map<String, String> periods = new LinkedHashMap<>();
            for (Period period : Period.values()) {
                periods.put(Names.word(period).toUpperCase(Locale.ROOT), Long.toString(context.period(period)));
            }
            request.reply(map(periods));
            return;
        }
        Map<Period, Long> changes = new EnumMap<>(Period.class);
        for (int i = 0; i < request.count(); i += 2) {
            Period period = Names.constant(Period.class, request.at(i));
            if (period == null || i + 1 == request.count()) {
                throw Request.invalid(
                        "Unknown option or number of arguments for SENTINEL DEBUG '" + request.at(i) + "'");
            }
            long ms = Numbers.within(request.at(i + 1), 1, Numbers.MAX_MS);
            if (ms == Numbers.INVALID) {
                throw Request.invalid(
                        "Invalid argument '" + request.at(i + 1) + "' for SENTINEL DEBUG '" + request.at(i) + "'");
            }
            changes.put(period, ms);
        }
        context.periods.putAll(changes);
        watcher.groups.values().forEach(watcher::wake);
        request.reply(Request.OK);
    }

    private void simulateFailure(Request request) {
        context.crashPoints.clear();
        for (String word : request.arguments()) {
            Context.CrashPoint point = Names.constant(Context.CrashPoint.class, word);
            if (word.equalsIgnoreCase("help")) {
                request.reply(new Resp.Array(Arrays.stream(Context.CrashPoint.values())
                        .map(known -> bulk(Names.word(known)))
                        .toList()));
                return;
            } else if (point == null) {
                throw Request.invalid("Unknown failure simulation specified");
            }
            context.crashPoints.add(point);
        }
        request.reply(Request.OK);
    }

    private static Resp map(Map<String, String> values) {
        return new Resp.Map(values.entrySet().stream()
                .flatMap(entry -> Stream.of(bulk(entry.getKey()), bulk(entry.getValue())))
                .toList());
    }
}
