package io.russet.systemtests.differential;

import static io.russet.systemtests.differential.ReplyMatcher.entries;
import static io.russet.systemtests.differential.ReplyMatcher.isAggregate;
import static io.russet.systemtests.differential.ReplyMatcher.sorted;

import io.russet.protocol.client.Resp;
import io.russet.protocol.client.RespClient;
import io.russet.systemtests.differential.Twin.Exchange;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Checks the commands that have many right answers, by asking Redis which answers those are. That takes further
 * commands, so these cannot be part of a pipeline or a transaction.
 */
final class OpenReplies {
    private static final int MAX_SCAN_STEPS = 100_000;

    private final ReplyMatcher matcher;

    OpenReplies(ReplyMatcher matcher) {
        this.matcher = matcher;
    }

    static boolean covers(Command command) {
        return command.is("SPOP SRANDMEMBER HRANDFIELD ZRANDMEMBER RANDOMKEY SCAN SSCAN HSCAN ZSCAN")
                || (command.is("SORT SORT_RO")
                        && command.valuesOf("BY").stream().anyMatch(pattern -> !pattern.contains("*")));
    }

    void check(Twin client, Exchange exchange) {
        Resp expected = exchange.expected();
        Resp actual = exchange.actual();
        if (expected.isError() || expected.isNull() || expected.getClass() != actual.getClass()) {
            client.check(exchange);
        } else if (exchange.command().name().endsWith("SCAN")) {
            checkWholeScan(client, exchange);
        } else if (exchange.command().is("SORT SORT_RO")) {
            checkUnsorted(client, exchange);
        } else {
            checkDraw(client, exchange);
        }
    }

    private void checkWholeScan(Twin client, Exchange first) {
        Command command = first.command();
        List<Resp> expected = finishScan(client.oracle, first, first.expected());
        List<Resp> actual = finishScan(client.node, first, first.actual());
        if (!matcher.allAgree(command, expected, actual)) {
            throw new Mismatch(command, "whole iteration", expected, actual);
        }
    }

    private static List<Resp> finishScan(RespClient server, Exchange first, Resp firstPage) {
        Command command = first.command();
        Set<List<Resp>> found = new LinkedHashSet<>();
        Object[] arguments = command.arguments();
        Resp page = firstPage;
        for (int step = 0; step < MAX_SCAN_STEPS; step++) {
            found.addAll(entries(page.items().get(1).items(), command.is("HSCAN ZSCAN") ? 2 : 1));
            if (page.items().get(0).equals(Resp.Bulk.of("0"))) {
                return sorted(List.copyOf(found));
            }
            arguments[command.is("SCAN") ? 1 : 2] = page.items().get(0).text();
            page = server.call(arguments);
        }
        throw first.mismatch("endless iteration");
    }

    /** SORT BY a constant leaves a set in the order of its table, unless it is stored. */
    private static void checkUnsorted(Twin client, Exchange exchange) {
        Command command = exchange.command();
        Resp type = client.oracle.call(Command.of("TYPE", command.word(1)).arguments());
        if (!isAggregate(exchange.expected()) || !type.text().equals("set")) {
            client.check(exchange);
            return;
        }
        List<Resp> expected = sorted(entries(exchange.expected().items(), 1));
        List<Resp> actual = sorted(entries(exchange.actual().items(), 1));
        if (command.has("LIMIT") ? expected.size() != actual.size() : !expected.equals(actual)) {
            throw exchange.mismatch("reply");
        }
    }

    /** The node must draw as many as Redis, in the same shape, from what is there, and repeat only when asked to. */
    private void checkDraw(Twin client, Exchange exchange) {
        Command command = exchange.command();
        List<List<Resp>> expected = drawn(command, exchange.expected());
        List<List<Resp>> actual = drawn(command, exchange.actual());
        if (!shape(exchange.expected()).equals(shape(exchange.actual()))) {
            throw exchange.mismatch("shape");
        }
        Map<Resp, Resp> population = population(client.oracle, command);
        if (command.is("SPOP")) {
            expected.forEach(entry -> population.put(entry.get(0), entry.get(0)));
        }
        for (List<Resp> entry : actual) {
            Resp value = population.get(entry.get(0));
            if (value == null || (entry.size() == 2 && !matcher.agree(command, value, entry.get(1)))) {
                throw exchange.mismatch("invented element");
            }
        }
        if (!command.word(2).startsWith("-") && new HashSet<>(actual).size() < actual.size()) {
            throw exchange.mismatch("repeated element");
        }
        if (command.is("SPOP") && !new HashSet<>(expected).equals(new HashSet<>(actual))) {
            popTheSame(client, command.word(1), expected, actual);
        }
    }

    /** Makes Redis's set what the node's should now be. */
    private static void popTheSame(Twin client, String key, List<List<Resp>> popped, List<List<Resp>> wanted) {
        client.oracle.call(withMembers("SADD", key, popped));
        client.oracle.call(withMembers("SREM", key, wanted));
        List<List<Resp>> rest = entries(client.compare("SMEMBERS", key).items(), 1);
        if (popped.size() > 1) {
            // After popping several Redis may rebuild the set, so that its encoding depends on the draw. Start afresh.
            String deadline = client.compare("PEXPIRETIME", key).toString();
            client.compare("DEL", key);
            client.oracle.call(withMembers("SADD", key, rest));
            client.node.call(withMembers("SADD", key, rest));
            if (!deadline.equals("-1")) {
                client.compare("PEXPIREAT", key, deadline);
            }
        }
    }

    private static Object[] withMembers(String name, String key, List<List<Resp>> members) {
        return Stream.concat(
                        Stream.of(Command.of(name, key).arguments()),
                        members.stream().map(entry -> ((Resp.Bulk) entry.get(0)).bytes()))
                .toArray();
    }

    /** Everything that could be drawn, with its value or score. */
    private static Map<Resp, Resp> population(RespClient oracle, Command command) {
        String key = command.word(1);
        Command listing = switch (command.name()) {
            case "RANDOMKEY" -> Command.of("KEYS", "*");
            case "HRANDFIELD" -> Command.of("HGETALL", key);
            case "ZRANDMEMBER" -> Command.of("ZRANGE", key, "0", "-1", "WITHSCORES");
            default -> Command.of("SMEMBERS", key);
        };
        int width = listing.is("HGETALL ZRANGE") ? 2 : 1;
        Map<Resp, Resp> population = new HashMap<>();
        entries(leaves(oracle.call(listing.arguments())), width)
                .forEach(entry -> population.put(entry.get(0), entry.get(width - 1)));
        return population;
    }

    private static List<List<Resp>> drawn(Command command, Resp reply) {
        return entries(leaves(reply), command.size() == 4 ? 2 : 1);
    }

    private static List<Resp> leaves(Resp reply) {
        if (!isAggregate(reply)) {
            return List.of(reply);
        }
        List<Resp> leaves = new ArrayList<>();
        reply.items().forEach(item -> leaves.addAll(leaves(item)));
        return leaves;
    }

    private static List<Object> shape(Resp reply) {
        List<Object> shape = new ArrayList<>(List.of(reply.getClass()));
        if (isAggregate(reply)) {
            reply.items().forEach(item -> shape.add(shape(item)));
        }
        return shape;
    }
}
