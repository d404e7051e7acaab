package io.russet.systemtests.differential;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongPredicate;

/** Keeps out the commands that two correct servers may answer differently, or only after much time or memory. */
final class Repeatable {
    private static final long MAX_STRING_BYTES = 512 * 1024 * 1024;
    private static final long MAX_DRAWS = 10_000;
    private static final long MAX_BIT_OFFSET = 2400;
    private static final long MIN_IDLE_MS = 1_000_000;

    private Repeatable() {}

    static boolean test(Command command) {
        return !hasDelicateTtl(command)
                && !mayWaitLong(command)
                && !isHuge(command)
                && !reachesFarBit(command)
                && !dependsOnStreamClock(command)
                && !startsInMidScan(command)
                && !sortsWithOpenTies(command)
                && !rangesByNameOverMixedScores(command);
    }

    /** A key that expires during the test would do so between two servers' answers. */
    private static boolean hasDelicateTtl(Command command) {
        List<String> seconds = new ArrayList<>(command.valuesOf("EX"));
        List<String> millis = new ArrayList<>(command.valuesOf("PX"));
        if (command.is("EXPIRE SETEX")) {
            seconds.add(command.word(2));
        } else if (command.is("PEXPIRE PSETEX") || (command.is("RESTORE") && !command.has("ABSTTL"))) {
            millis.add(command.word(2));
        }
        // Only generated durations are sure to differ from each other, which GT and LT need; absurd ones are refused.
        boolean comparesDurations = command.is("EXPIRE PEXPIRE") && (command.has("GT") || command.has("LT"));
        long maxSeconds = comparesDurations ? 2 * 100_000_000 : Long.MAX_VALUE;
        return hasDelicateDeadline(command)
                || seconds.stream().anyMatch(ttl -> is(ttl, n -> isDelicate(n, 1, maxSeconds)))
                || millis.stream().anyMatch(ttl -> is(ttl, n -> isDelicate(n, 1000, maxSeconds)));
    }

    private static boolean hasDelicateDeadline(Command command) {
        List<String> dates = command.valuesOf("EXAT");
        List<String> datesMs = command.is("PEXPIREAT") ? List.of(command.word(2)) : command.valuesOf("PXAT");
        // SET stores a key whose deadline has passed, and a server may notice that at any time.
        boolean bornExpired = command.is("SET")
                && (dates.stream().anyMatch(at -> is(at, n -> n > 0 && n < Arguments.DATES_FROM_MS / 1000))
                        || datesMs.stream().anyMatch(at -> is(at, n -> n > 0 && n < Arguments.DATES_FROM_MS)));
        // Redis overflows when it rounds the last representable deadlines to seconds.
        // It also overflows when RESTORE adds the time to a huge TTL, and then drops the value.
        boolean overflows = command.is("RESTORE") && is(command.word(2), n -> n > Long.MAX_VALUE / 2);
        return bornExpired || overflows || datesMs.stream().anyMatch(at -> is(at, n -> n > Long.MAX_VALUE - 1000));
    }

    private static boolean isDelicate(long ttl, long unitsPerSecond, long maxSeconds) {
        long seconds = ttl / unitsPerSecond;
        return ttl > 0 && (seconds < Arguments.MIN_TTL_SECONDS || seconds > maxSeconds);
    }

    private static boolean mayWaitLong(Command command) {
        if (command.is("XREAD XREADGROUP")) {
            return command.valuesOf("BLOCK").stream().anyMatch(ms -> is(ms, n -> n == 0 || n > 3));
        }
        if (!command.name().startsWith("B") || command.name().startsWith("BIT")) {
            return false;
        }
        String timeout = command.word(command.is("BLMPOP BZMPOP") ? 1 : command.size() - 1);
        boolean clearlyNoNumber = timeout.matches("[A-Za-z]+\\d?") && !timeout.matches("(?i)inf.*");
        return !clearlyNoNumber
                && !Arguments.TINY_TIMEOUTS.contains(timeout)
                && !Arguments.BAD_TIMEOUTS.contains(timeout);
    }

    private static boolean isHuge(Command command) {
        if (command.is("SETRANGE")) {
            long maxOffset = command.word(1).equals("big") ? 100_000 : 300;
            return is(command.word(2), offset -> offset > maxOffset && offset <= MAX_STRING_BYTES);
        }
        if (command.is("XAUTOCLAIM")) {
            return command.valuesOf("COUNT").stream().anyMatch(count -> is(count, n -> n > MAX_DRAWS));
        }
        if (command.is("SRANDMEMBER HRANDFIELD ZRANDMEMBER")) {
            return is(command.word(2), count -> count < -MAX_DRAWS && count != Long.MIN_VALUE);
        }
        // LCS takes quadratic time, so long strings stay in the one key that it never reads.
        return command.is("SET APPEND")
                && !command.word(1).equals("big")
                && command.words().stream().anyMatch(word -> word.length() >= 1000);
    }

    private static boolean reachesFarBit(Command command) {
        List<String> offsets = command.is("SETBIT") ? List.of(command.word(2)) : new ArrayList<>();
        for (int i = 2; command.is("BITFIELD") && i < command.size(); i++) {
            if (command.word(i).matches("(?i)SET|INCRBY")) {
                offsets.add(command.word(i + 2));
            }
        }
        // Redis overflows when it multiplies a huge index by the field's width.
        boolean countsFar = command.name().startsWith("BITFIELD")
                && command.words().stream().anyMatch(word -> word.matches("#-?\\d{3,}"));
        return countsFar
                || offsets.stream()
                        .anyMatch(offset -> is(offset, n -> n > MAX_BIT_OFFSET && n <= MAX_STRING_BYTES * 8));
    }

    /** An id from the clock, or an idle time short enough to pass during the test. */
    private static boolean dependsOnStreamClock(Command command) {
        List<String> idleTimes = new ArrayList<>(command.valuesOf("IDLE"));
        if (command.is("XCLAIM XAUTOCLAIM")) {
            idleTimes.add(command.word(4));
        }
        return (command.is("XADD") && command.has("*"))
                || idleTimes.stream().anyMatch(ms -> is(ms, n -> n > 0 && n < MIN_IDLE_MS));
    }

    /** Only cursor 0 means the same to both. */
    private static boolean startsInMidScan(Command command) {
        return command.is("SCAN SSCAN HSCAN ZSCAN")
                && !command.word(command.is("SCAN") ? 1 : 2).matches("0|[A-Za-z].*");
    }

    /** Equal text weights leave the order open. The n_* weights are all different. */
    private static boolean sortsWithOpenTies(Command command) {
        return command.is("SORT SORT_RO")
                && command.has("ALPHA")
                && command.valuesOf("BY").stream()
                        .anyMatch(pattern -> pattern.contains("*")
                                && !(pattern.equals("n_*") && command.word(1).equals("ids")));
    }

    private static boolean rangesByNameOverMixedScores(Command command) {
        if (command.is("ZADD") && command.word(1).startsWith("lex")) {
            for (int i = 2; i < command.size(); i += 2) {
                if (!command.word(i).equals("0")) {
                    return true;
                }
            }
        }
        boolean byName = command.name().contains("LEX") || command.has("BYLEX");
        return byName && !command.word(command.is("ZRANGESTORE") ? 2 : 1).startsWith("lex");
    }

    private static boolean is(String word, LongPredicate condition) {
        try {
            return condition.test(Long.parseLong(word));
        } catch (NumberFormatException notANumber) {
            return false;
        }
    }
}
