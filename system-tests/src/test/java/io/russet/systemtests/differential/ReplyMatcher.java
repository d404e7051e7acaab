package io.russet.systemtests.differential;

import io.russet.protocol.client.Resp;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;

/** Decides whether two replies to a command agree. They must be equal but for what Redis leaves open. */
final class ReplyMatcher {
    private static final long DATES_SPAN_MS = 10_000;

    private final OracleDifferences differences;
    private long slowestExchangeMs;

    ReplyMatcher(OracleDifferences differences) {
        this.differences = differences;
    }

    /** Both servers ran a command within this time, which bounds how far apart they read the clock. */
    void exchangeTook(long nanos) {
        slowestExchangeMs = Math.max(slowestExchangeMs, nanos / 1_000_000 + 1);
    }

    boolean agree(Command command, Resp expected, Resp actual) {
        if (command.is("XINFO XPENDING")) {
            Set<String> absent = differences.absentStreamFields();
            return StreamReports.comparable(command, expected, absent)
                    .equals(StreamReports.comparable(command, actual, absent));
        }
        if (expected.equals(actual)) {
            return true;
        }
        if (expected instanceof Resp.Int a && actual instanceof Resp.Int b) {
            return integersAgree(command, a.number(), b.number());
        }
        if (isAggregate(expected) && expected.getClass() == actual.getClass()) {
            return allAgree(command, inOrder(command, expected.items()), inOrder(command, actual.items()));
        }
        return differences.explains(command, expected, actual);
    }

    boolean allAgree(Command command, List<Resp> expected, List<Resp> actual) {
        if (expected.size() != actual.size()) {
            return false;
        }
        for (int i = 0; i < expected.size(); i++) {
            if (!agree(command, expected.get(i), actual.get(i))) {
                return false;
            }
        }
        return true;
    }

    static boolean isAggregate(Resp reply) {
        return reply instanceof Resp.Array || reply instanceof Resp.Set || reply instanceof Resp.Map;
    }

    /** Consecutive items as entries of the given width. */
    static List<List<Resp>> entries(List<Resp> items, int width) {
        List<List<Resp>> entries = new ArrayList<>();
        for (int i = 0; i < items.size(); i += width) {
            entries.add(items.subList(i, Math.min(i + width, items.size())));
        }
        return entries;
    }

    static List<Resp> sorted(List<List<Resp>> entries) {
        return entries.stream()
                .sorted(Comparator.comparing(entry -> sortKey(entry.get(0))))
                .flatMap(List::stream)
                .toList();
    }

    private static String sortKey(Resp item) {
        return item instanceof Resp.Bulk bulk ? bulk.bytes().toString() : item.toString();
    }

    private static List<Resp> inOrder(Command command, List<Resp> items) {
        if (command.is("KEYS SMEMBERS SINTER SUNION SDIFF HKEYS HVALS")) {
            return sorted(entries(items, 1));
        }
        return command.is("HGETALL") ? sorted(entries(items, 2)) : items;
    }

    private boolean integersAgree(Command command, long expected, long actual) {
        if (expected < 0 || actual < 0) {
            return false;
        }
        if (command.is("OBJECT")) {
            // IDLETIME follows a coarse clock, and REFCOUNT shows which values a server happens to share.
            return true;
        }
        if (!command.is("TTL PTTL EXPIRETIME PEXPIRETIME")) {
            return false;
        }
        long msPerUnit = command.is("TTL EXPIRETIME") ? 1000 : 1;
        long sinceDatesBegan = expected - Arguments.DATES_FROM_MS / msPerUnit;
        boolean wasGivenAsDate = command.is("EXPIRETIME PEXPIRETIME")
                && sinceDatesBegan >= 0
                && sinceDatesBegan < DATES_SPAN_MS / msPerUnit;
        // The clocks were read twice: when the TTL was set, and now.
        return !wasGivenAsDate && Math.abs(expected - actual) <= 2 * slowestExchangeMs / msPerUnit + 1;
    }
}
