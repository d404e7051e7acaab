package io.russet.systemtests.differential;

import io.russet.protocol.client.Resp;
import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.ServerProcess;
import io.russet.systemtests.support.Servers;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * Every place where the node, which follows Redis 7.2, is allowed to differ from the oracle, each with its reason.
 *
 * <p>The oracle is normally Redis 7.0.15. With a 7.2 as the oracle only its own defects are left, and the rest is
 * compared exactly.
 */
final class OracleDifferences {
    private static final int MAX_ENTRIES_UNDER_EVERY_THRESHOLD = 4;
    private static final int MIN_ENTRIES_WITHOUT_REPEATS = 100;

    private final boolean oracleIs70;

    OracleDifferences(ServerProcess oracle) {
        oracleIs70 = oracle.info("server").text("redis_version").startsWith("7.0.");
    }

    /** False for a command that would leave the two servers with different data or a different transaction. */
    boolean allows(Command command) {
        boolean redis72TakesPart = !oracleIs70 || !Servers.nodeIsRusset();
        return !(oracleIs70 && (mayConvertEarly(command) || maySetIdBelowDeletedOne(command)))
                && !(redis72TakesPart && setsListIndexBeyond32Bits(command))
                && !givesSortedKeyADenormalScore(command);
    }

    /**
     * A defect of both versions: SORT takes a range error left by an earlier command for its own, and refuses good
     * numbers. A command that changes nothing but parses a number clears that error, so one goes first.
     *
     * <p>Both also turn a small sorted set into a skiplist by sorting it, while on the node a read changes nothing.
     * Storing the set over itself afterwards gives both the encoding that its content calls for. Likewise they
     * make a string raw even if no bit changes, which appending nothing does everywhere.
     */
    List<Command> withRemedies(Command command) {
        if (command.is("SETBIT BITFIELD")) {
            return List.of(command, Command.of("APPEND", command.word(1), ""));
        }
        if (oracleIs70 && command.is("XREADGROUP XCLAIM XAUTOCLAIM")) {
            return withConsumerCreated(command);
        }
        return command.is("SORT SORT_RO")
                ? List.of(
                        Command.of("ZADD", "never-created", "XX", "1", "member"),
                        command,
                        Command.of("ZRANGESTORE", command.word(1), command.word(1), "0", "-1"))
                : List.of(command);
    }

    /** 7.2 creates the consumer at once, and 7.0 only if it gets an entry. */
    private static List<Command> withConsumerCreated(Command command) {
        List<Command> commands = new ArrayList<>();
        if (!command.is("XREADGROUP")) {
            commands.add(Command.of("XGROUP", "CREATECONSUMER", command.word(1), command.word(2), command.word(3)));
        }
        int group = 0;
        boolean amongKeys = false;
        for (int i = 1; command.is("XREADGROUP") && i < command.size(); i++) {
            if (amongKeys) {
                commands.add(Command.of(
                        "XGROUP", "CREATECONSUMER", command.word(i), command.word(group + 1), command.word(group + 2)));
            } else if (command.word(i).equalsIgnoreCase("GROUP")) {
                group = i;
                i += 2;
            } else {
                amongKeys = command.word(i).equalsIgnoreCase("STREAMS");
            }
        }
        commands.add(command);
        return commands;
    }

    /** Whether two unequal replies, or parts of replies, are what the two versions would send. */
    boolean explains(Command command, Resp expected, Resp actual) {
        // Scanning a large sorted set is the one place where 7.2 still prints 17 digits.
        if (command.is("ZSCAN") && isShorterDouble(command, expected, actual)) {
            return true;
        }
        return oracleIs70
                && (isNewListpack(command, expected, actual)
                        || isNewDirective(command, expected, actual)
                        || isShorterDouble(command, expected, actual)
                        || isRewordedImbalance(expected, actual)
                        || isRefusedRank(command, actual));
    }

    /** A hash is a "hashtable" like a set, but both versions must agree on when it is. */
    boolean appliesToEncodingOf(String type) {
        return !type.equals("hash");
    }

    /** 7.2 added WITHSCORE to ZRANK and ZREVRANK. */
    boolean needsEmulation(Command command) {
        return oracleIs70 && command.is("ZRANK ZREVRANK") && command.size() > 3;
    }

    /** Builds the reply of 7.2 from the rank and the score that 7.0 gives separately. */
    Resp emulate(Command command, RespClient oracle) {
        if (command.size() > 4) {
            return oracle.call(command.arguments());
        }
        if (!command.word(3).equalsIgnoreCase("WITHSCORE")) {
            return new Resp.SimpleError("ERR syntax error");
        }
        Resp rank = oracle.call(new Command(command.words().subList(0, 3)).arguments());
        if (rank instanceof Resp.Int) {
            Command score = Command.of("ZSCORE", command.word(1), command.word(2));
            return new Resp.Array(List.of(rank, oracle.call(score.arguments())));
        }
        return rank instanceof Resp.NullBulk ? new Resp.NullArray() : rank;
    }

    /** 7.2 added when a consumer last got an entry. */
    Set<String> absentStreamFields() {
        return oracleIs70 ? Set.of("inactive", "active-time") : Set.of();
    }

    /** The commands that 7.2 added. */
    boolean lacks(String command) {
        return oracleIs70
                && Set.of("client|no-touch", "client|setinfo", "cluster|myshardid", "waitaof")
                        .contains(command);
    }

    /** What 7.2 says in a field of COMMAND INFO, given what the oracle says. */
    String description(String command, String field, String value) {
        if (!oracleIs70) {
            return value;
        }
        return switch (field + " of " + command) {
            // 7.2 lets scripts call blocking commands, which then do not wait.
            case "flags of blpop",
                    "flags of brpop",
                    "flags of blmove",
                    "flags of brpoplpush",
                    "flags of bzpopmin",
                    "flags of bzpopmax",
                    "flags of wait" -> value.replaceAll("\\+noscript(, )?", "");
            // 7.2 added WITHSCORE.
            case "arity of zrank", "arity of zrevrank" -> "-3";
            // 7.2 can be asked about a command without arguments.
            case "arity of command|getkeys", "arity of command|getkeysandflags" -> "-3";
            // 7.2 shows the cluster's layout while it loads.
            case "flags of cluster|shards", "flags of cluster|slots" -> "[+loading, +stale]";
            default -> value;
        };
    }

    /** 7.2 keeps small lists, and small sets that are not all integers, in a listpack. */
    private static boolean isNewListpack(Command command, Resp expected, Resp actual) {
        return command.is("OBJECT")
                && actual.equals(Resp.Bulk.of("listpack"))
                && (expected.equals(Resp.Bulk.of("quicklist")) || expected.equals(Resp.Bulk.of("hashtable")));
    }

    /** 7.2 added the thresholds for those sets. */
    private static boolean isNewDirective(Command command, Resp expected, Resp actual) {
        return command.is("CONFIG")
                && command.word(2).startsWith("set-max-listpack-")
                && expected.isError()
                && actual.equals(new Resp.SimpleString("OK"));
    }

    /**
     * 7.0 prints a score with 17 digits, as 0.10000000000000001. 7.2 prints as few as identify it, as 0.1, or all the
     * digits of a whole number, and has its own rule for when to use an exponent.
     */
    private static boolean isShorterDouble(Command command, Resp expected, Resp actual) {
        if (!command.name().contains("Z")
                || expected.getClass() != actual.getClass()
                || !(expected instanceof Resp.Bulk || expected instanceof Resp.Real)) {
            return false;
        }
        String number = "-?\\d+(\\.\\d*[1-9])?(e[-+]\\d+)?";
        String old = expected.text();
        return old.matches(number)
                && actual.text().matches(number)
                && (old.length() > 8 || old.contains("e") || actual.text().contains("e"))
                && Double.parseDouble(old) == Double.parseDouble(actual.text())
                && (actual.text().matches("-?\\d+") || significantDigits(actual.text()) <= significantDigits(old));
    }

    private static int significantDigits(String number) {
        return new BigDecimal(number).stripTrailingZeros().precision();
    }

    /** 7.2 names the command whose keys and ids do not pair up. */
    private static boolean isRewordedImbalance(Resp expected, Resp actual) {
        return expected.toString().startsWith("-ERR Unbalanced XREAD list")
                && actual.toString().startsWith("-ERR Unbalanced 'xread");
    }

    /** 7.2 refuses the one RANK of LPOS that cannot be negated; 7.0 lets it overflow. */
    private static boolean isRefusedRank(Command command, Resp actual) {
        return command.is("LPOS")
                && command.valuesOf("RANK").contains(Long.toString(Long.MIN_VALUE))
                && actual.equals(new Resp.SimpleError(
                        "ERR value is out of range, value must between " + -Long.MAX_VALUE + " and " + Long.MAX_VALUE));
    }

    /**
     * 7.2 leaves the compact encoding as soon as a command names more entries than the threshold; 7.0 only once they
     * have been added, which a repeated member or XX can prevent.
     */
    private static boolean mayConvertEarly(Command command) {
        long words = command.words().stream()
                .skip(2)
                .filter(word -> !command.is("ZADD") || !word.matches("(?i)NX|XX|GT|LT|CH|INCR"))
                .count();
        long entries = command.is("SADD") ? words : words / 2;
        return command.is("SADD HSET HMSET ZADD")
                && entries > MAX_ENTRIES_UNDER_EVERY_THRESHOLD
                && entries < MIN_ENTRIES_WITHOUT_REPEATS;
    }

    /** 7.2 refuses that, and 7.0 does not look. */
    private static boolean maySetIdBelowDeletedOne(Command command) {
        return command.is("XSETID") && !command.word(2).endsWith(Arguments.LATER_ID_ENDING);
    }

    /** The same stale range error, raised within SORT itself as it converts such a score. */
    private static boolean givesSortedKeyADenormalScore(Command command) {
        return command.is("ZADD ZINCRBY") && command.word(1).startsWith("ids") && command.has("5e-324");
    }

    /** A defect of 7.2.6: on a small list LSET cuts its index to 32 bits. The node refuses the index, as 7.0 does. */
    private static boolean setsListIndexBeyond32Bits(Command command) {
        return command.is("LSET") && command.word(2).matches("-?\\d{10,}");
    }
}
