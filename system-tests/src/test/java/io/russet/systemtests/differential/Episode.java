package io.russet.systemtests.differential;

import io.russet.protocol.client.Resp;
import io.russet.systemtests.differential.Grammar.Template;
import io.russet.systemtests.process.ServerProcess;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;

/**
 * A few hundred random steps on two empty servers, then a comparison of their data. The seed decides everything: the
 * protocol, the encoding thresholds, the notifications, the kinds of command and each step.
 */
final class Episode implements AutoCloseable {
    private static final int STEPS = 300;
    private static final int DATABASES = 16;
    private static final List<String> TYPES = List.of(
            "string", "list", "set", "hash", "sorted-set", "sort", "bitmap", "hyperloglog", "geo", "stream", "stream");
    private static final List<Template> WATCHES = List.of(Grammar.parse("WATCH {<key>}"));
    private static final List<Template> ENDINGS = List.of(Grammar.parse("(EXEC|EXEC|EXEC|EXEC|EXEC|DISCARD)"));

    private final History history = new History();
    private final OracleDifferences differences;
    private final OpenReplies openReplies;
    private final Twin first;
    private final Twin second;
    private final Twin subscriber;
    private final boolean large;
    private final Arguments arguments;
    private final CommandSource source;
    private final List<Template> fillers;
    private final List<Template> typeTemplates = new ArrayList<>();
    private final List<Template> templates = new ArrayList<>();
    private final List<String> settings = new ArrayList<>();
    private Notifications notifications;

    Episode(long seed, Grammar grammar, ServerProcess oracle, ServerProcess node, OracleDifferences differences) {
        this.differences = differences;
        ReplyMatcher matcher = new ReplyMatcher(differences);
        openReplies = new OpenReplies(matcher);
        first = new Twin("a", oracle, node, matcher, history);
        second = new Twin("b", oracle, node, matcher, history);
        subscriber = new Twin("subscriber", oracle, node, matcher, history);
        // Neighbouring seeds would give Random similar first draws.
        Random random = new Random(new SplittableRandom(seed).nextLong());
        large = random.nextInt(8) == 0;
        arguments = new Arguments(random, large);
        source = new CommandSource(arguments, differences);
        // A few types at a time, so that their values grow.
        for (int i = arguments.pick(List.of(1, 1, 2, 3, 6)); i > 0; i--) {
            typeTemplates.addAll(grammar.group(arguments.pick(TYPES)));
        }
        fillers = grammar.group("large");
        templates.addAll(typeTemplates);
        templates.addAll(grammar.group("keys"));
        if (large) {
            templates.addAll(fillers);
        } else if (arguments.chance(35)) {
            templates.addAll(grammar.group("databases"));
        }
    }

    void run() {
        setUp();
        for (int i = 0; large && i < 12; i++) {
            compare(first, source.draw(fillers, command -> true));
        }
        for (int i = 0; i < STEPS; i++) {
            step(arguments.chance(85) ? first : second);
        }
        compareData();
    }

    History history() {
        return history;
    }

    String settings() {
        return String.join(", ", settings);
    }

    @Override
    public void close() {
        first.close();
        second.close();
        subscriber.close();
    }

    private void setUp() {
        first.compare("FLUSHALL");
        if (arguments.chance(50)) {
            settings.add("RESP3");
            for (Twin client : List.of(first, second, subscriber)) {
                client.exchange(Command.of("HELLO", "3"));
            }
        }
        boolean small = arguments.chance(50);
        configure("notify-keyspace-events", arguments.pick(List.of("", "KEA", "EA", "EAn", "EAmn", "Kg$", "Elshzt")));
        configure("list-max-listpack-size", small ? arguments.pick(List.of("1", "2", "5", "-1")) : "-2");
        configure("list-compress-depth", small ? arguments.pick(List.of("0", "1")) : "0");
        // Below the listpack's limit, the encoding of a stored union would depend on the order of a table.
        configure("set-max-intset-entries", small ? arguments.pick(List.of("6", "8")) : "512");
        for (String type : List.of("set", "hash", "zset")) {
            configure(type + "-max-listpack-entries", small ? arguments.pick(List.of("0", "4", "6")) : "128");
            configure(type + "-max-listpack-value", small ? arguments.pick(List.of("8", "64")) : "64");
        }
        configure("stream-node-max-entries", small ? arguments.pick(List.of("1", "3", "10")) : "100");
        configure("hll-sparse-max-bytes", small ? arguments.pick(List.of("30", "200")) : "3000");
        notifications = new Notifications(subscriber);
    }

    private void configure(String name, String value) {
        settings.add(name + " " + (value.isEmpty() ? "\"\"" : value));
        first.compare("CONFIG", "SET", name, value);
    }

    private void step(Twin client) {
        int roll = arguments.between(0, 99);
        if (roll < 4) {
            transaction(client);
        } else if (roll < 8) {
            compare(client, batch(arguments.between(2, 20)));
        } else if (roll < 9) {
            useExpiredKey(client);
        } else {
            source.draw(templates, command -> true).forEach(command -> compareAlone(client, command));
        }
    }

    private void compareAlone(Twin client, Command command) {
        if (differences.needsEmulation(command)) {
            client.record(command);
            Resp actual = client.node.call(command.arguments());
            client.check(new Twin.Exchange(command, differences.emulate(command, client.oracle), actual));
            notifications.discard();
        } else if (OpenReplies.covers(command)) {
            Twin.Exchange exchange = client.exchange(command);
            notifications.compareAfter(List.of(command));
            openReplies.check(client, exchange);
            notifications.discard();
        } else {
            compare(client, List.of(command));
        }
    }

    private void compare(Twin client, List<Command> commands) {
        client.compare(commands);
        notifications.compareAfter(commands);
    }

    /** Either client may touch the watched keys, before MULTI or while commands are queued. */
    private void transaction(Twin client) {
        if (arguments.chance(60)) {
            compare(client, source.draw(WATCHES, command -> true));
            compare(arguments.pick(List.of(first, second)), batch(arguments.between(0, 3)));
        }
        List<Command> queued = new ArrayList<>(List.of(Command.of("MULTI")));
        queued.addAll(batch(arguments.between(0, 5)));
        if (arguments.chance(5)) {
            queued.add(Command.of("MULTI"));
        }
        compare(client, queued);
        compare(client == first ? second : first, batch(arguments.between(0, 1)));
        List<Command> ending = source.draw(ENDINGS, command -> command.size() == 1 || command.is("EXEC"));
        client.compare(ending);
        notifications.compareAfter(queued);
    }

    /** When a server notices that a key has expired is open, so notifications are not compared here. */
    private void useExpiredKey(Twin client) {
        List<Command> commands = source.draw(typeTemplates, isBatchable());
        String key = commands.get(commands.size() - 1).word(1);
        client.compare("PEXPIRE", key, "1");
        long startNanos = System.nanoTime();
        while (System.nanoTime() - startNanos < TimeUnit.MILLISECONDS.toNanos(3)) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(1));
        }
        client.compare(commands);
        client.compare("TYPE", key);
        notifications.discard();
    }

    private List<Command> batch(int draws) {
        List<Command> commands = new ArrayList<>();
        for (int i = 0; i < draws; i++) {
            commands.addAll(source.draw(templates, isBatchable()));
        }
        return commands;
    }

    private Predicate<Command> isBatchable() {
        return command -> !OpenReplies.covers(command) && !differences.needsEmulation(command);
    }

    private void compareData() {
        for (int db = 0; db < DATABASES; db++) {
            first.compare("SELECT", Integer.toString(db));
            for (Resp name : first.compare("KEYS", "*").items()) {
                String key = ((Resp.Bulk) name).bytes().toString();
                String type = first.compare("TYPE", key).text();
                Command content = switch (type) {
                    case "string" -> Command.of("GET", key);
                    case "list" -> Command.of("LRANGE", key, "0", "-1");
                    case "set" -> Command.of("SMEMBERS", key);
                    case "hash" -> Command.of("HGETALL", key);
                    case "stream" -> Command.of("XINFO", "STREAM", key, "FULL", "COUNT", "0");
                    default -> Command.of("ZRANGE", key, "0", "-1", "WITHSCORES");
                };
                first.compare(List.of(content, Command.of("PEXPIRETIME", key)));
                Twin.Exchange encoding = first.exchange(Command.of("OBJECT", "ENCODING", key));
                first.check(encoding);
                if (!differences.appliesToEncodingOf(type)
                        && !encoding.expected().equals(encoding.actual())) {
                    throw encoding.mismatch("reply");
                }
            }
        }
    }
}
