package io.russet.systemtests.differential;

import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Random values for the grammar's placeholders: mostly from small pools, so that they meet, and sometimes extreme. */
final class Arguments {
    /** Deadlines given as a date lie just after this one, in 2096, far from any given as a duration. */
    static final long DATES_FROM_MS = 4_000_000_000_000L;

    /** Marks a stream id that is above all ordinary ones so far. */
    static final String LATER_ID_ENDING = "-7";

    static final long MIN_TTL_SECONDS = 100_000;
    static final List<String> TINY_TIMEOUTS = words("0.002 .003 2e-3");
    static final List<String> BAD_TIMEOUTS = List.of("-1", "-0.5", "soon", "", "nan", "1 ");

    private static final int LARGE_RANGE = 4000;
    private static final List<String> ODD_KEYS = List.of("", "k\0\u00ff\r\n", "K".repeat(300), "S0", "{tag}k", "12");
    private static final List<String> EDGE_INTEGERS = words("""
            127 128 -128 4095 4096 -4097 9999 10000 32767 32768 -32769 8388608 2147483647 2147483648 -2147483649 \
            4294967296 4611686018427387904 9223372036854775806 9223372036854775807 -9223372036854775807 \
            -9223372036854775808""");
    private static final List<String> NOT_INTEGERS = List.of(
            "9223372036854775808", "-9223372036854775809", "+1", "01", "-0", " 1", "1 ", "1.0", "1e2", "", "-", "x");
    private static final List<String> EDGE_FLOATS = words("""
            inf +inf -inf Infinity -0 0.0 .5 5. +2 1e2 1E-3 0.1 0.2 0.3 3.141592653589793 1e15 1e17 1e21 1e22 1e-7 \
            123456789012345678 9007199254740993 1.7976931348623157e308 -1e308 2.2250738585072014e-308 5e-324 0x10""");
    private static final List<String> NOT_FLOATS =
            List.of("nan", "1e400", "1e-400", "1e5000", "", " 1", "1 ", "1e", "1,5", "1d", "1f", "--1", ".", "x");
    private static final List<String> ODD_STRINGS =
            List.of("", " ", "A", "ab", "aa", "\u00ff\u00fe", "\u0080", "n\0ul", "two\r\nlines", "*", "-", "+", "(a");
    private static final List<Integer> EDGE_LENGTHS = List.of(7, 8, 9, 20, 44, 45, 63, 64, 65, 127, 128, 255, 256);
    private static final List<String> GLOBS = words("""
            * * ? ?? *0 [a-c]* [^a]* [c-a] m1* m*[05] s? [sl][0-1] \\* *a*a* [ [a a\\ [] [^] *[0-9] \\a [\\]] -*""");
    private static final List<String> KEYWORDS =
            words("NX XX GT LT CH GET REV LIMIT COUNT WITHSCORES LEFT MIN ALPHA STORE REPLACE WEIGHTS MATCH BOGUS");

    /** What Redis 7.0 dumps of a string, an integer, a list, a set, a hash and a sorted set. */
    private static final List<String> PAYLOADS = Stream.of(
                    "0004746578740a007cf3266dcab5a531",
                    "00c00c0a003c2af8515c04bcd5",
                    "1201020c0c00000002008178020101ff0a001127d9d20dc4e15e",
                    "0b0c0200000002000000010002000a006f7938b134eb202e",
                    "100d0d0000000200816602817602ff0a0020f13d442354089d",
                    "110f0f0000000200816d0283312e3504ff0a0049d9876078254e8a")
            .map(hex -> new String(HexFormat.of().parseHex(hex), StandardCharsets.ISO_8859_1))
            .toList();

    private final Random random;
    private final boolean large;
    private int lastKeyCount;
    private int lastEntryMs;

    Arguments(Random random, boolean large) {
        this.random = random;
        this.large = large;
    }

    List<String> expand(String placeholder) {
        return switch (placeholder) {
            case "lists" -> counted(() -> key("l"));
            case "sets" -> counted(() -> key("e"));
            case "zsets" -> counted(() -> key("z"));
            case "zsets-or-sets" -> counted(() -> key(chance(75) ? "z" : "e"));
            case "point" -> List.of(degrees(13, 180), degrees(38, 85));
            case "weights" -> Stream.generate(this::score).limit(lastKeyCount).toList();
            case "many-elements" -> many(n -> List.of("m" + n));
            case "many-integers" -> many(n -> List.of("" + n));
            case "many-fields" -> many(n -> List.of("m" + n, chance(99) ? number(0, 99) : element()));
            case "many-scored" -> many(n -> List.of(number(-LARGE_RANGE / 8, LARGE_RANGE / 8), "m" + n));
            case "many-unscored" -> many(n -> List.of("0", "m" + n));
            default -> List.of(single(placeholder));
        };
    }

    private String single(String placeholder) {
        return switch (placeholder) {
            case "key" -> anyKey();
            case "string" -> key("s");
            case "list" -> key("l");
            case "set" -> key("e");
            case "hash" -> key("h");
            case "zset" -> key("z");
            case "lex" -> "lex" + between(0, 1);
            case "sortable" -> "ids" + between(0, 3);
            case "id" -> number(0, 7);
            case "value" -> value();
            case "element" -> element();
            case "huge" -> text(pick(List.of(1000, 4096, 16_384, 70_000)));
            case "payload" -> chance(80) ? pick(PAYLOADS) : chance(50) ? value() : pick(PAYLOADS) + "x";
            case "integer" -> integer(-3, 9);
            case "count" -> integer(0, large && chance(30) ? LARGE_RANGE / 8 : 4);
            case "signed-count" -> large && chance(30) ? integer(-500, 500) : integer(-3, 5);
            case "index" -> large && chance(70) ? integer(-LARGE_RANGE, LARGE_RANGE) : integer(-7, 7);
            case "offset" -> integer(0, chance(80) ? 12 : 300);
            case "far-offset" -> number(0, 100_000);
            case "float", "score" -> score();
            case "bound" -> (chance(30) ? "(" : "") + (chance(25) ? pick(words("-inf +inf")) : score());
            case "name-bound" -> chance(35) ? pick(words("- +")) : pick(List.of("[", "(", "[", "(", "")) + element();
            case "seconds" -> time(between(0, 100_000_000) + MIN_TTL_SECONDS);
            case "millis" -> time((between(0, 100_000_000) + MIN_TTL_SECONDS) * 1000 + between(0, 999));
            case "at" -> time(DATES_FROM_MS / 1000 + between(0, 3));
            case "at-ms" -> time(DATES_FROM_MS + pick(List.of(0, 1, 499, 500, 1000, 2999)));
            case "timeout" -> pick(chance(85) ? TINY_TIMEOUTS : BAD_TIMEOUTS);
            case "db" -> chance(85) ? number(0, 1) : pick(words("15 16 -1 x 2147483648"));
            case "glob" -> pick(GLOBS);
            case "type" -> pick(words("string list set hash zset ZSet stream nosuchtype"));
            case "by" -> pick(words("w_* w_* o_*->f o_*->none none_* nosort"));
            case "get" -> pick(words("# w_* o_*->f o_*->g o_* o_*-> constant"));
            case "bit" -> chance(94) ? number(0, 1) : pick(words("2 -1 x 01"));
            case "bit-offset" -> integer(0, chance(80) ? 40 : 2000);
            case "field-offset" -> chance(30) ? "#" + integer(0, 5) : integer(0, 70);
            case "bit-type" ->
                chance(95)
                        ? pick(words("i u")) + pick(words("1 2 5 8 8 16 31 32 63 64"))
                        : pick(words("i0 u65 x8 i I8"));
            case "counter" -> "p" + between(0, 2);
            case "places" -> "g" + between(0, 2);
            case "unit" -> pick(words("km km km km KM mi m ft yards"));
            case "distance" ->
                chance(92) ? number(0, pick(List.of(50, 400, 400, 20_000))) : pick(words("-1 x 0.5 1e2"));
            default -> ofStream(placeholder);
        };
    }

    private String ofStream(String placeholder) {
        return switch (placeholder) {
            case "stream" -> chance(7) ? anyKey() : "x" + between(0, 1);
            case "group" -> pick(words("g g g h"));
            case "consumer" -> pick(words("ann bob cy"));
            case "next-id" -> nextId();
            case "later-id" -> ++lastEntryMs + LATER_ID_ENDING;
            case "entry-id" -> entryId();
            case "id-bound" -> chance(45) ? pick(words("- +")) : (chance(25) ? "(" : "") + entryId();
            case "min-idle" -> pick(chance(75) ? List.of("0") : words("5000000 20000000 -1 x"));
            default -> throw new IllegalArgumentException("unknown placeholder <" + placeholder + ">");
        };
    }

    private String nextId() {
        lastEntryMs += between(0, 1);
        return lastEntryMs + pick(words("-* -* -* -* -0 -2"));
    }

    private String entryId() {
        if (chance(4)) {
            return pick(
                    words("0-0 0 1- -1 1-x 1-2-3 + - 18446744073709551615-18446744073709551615 18446744073709551616"));
        }
        return number(Math.max(0, lastEntryMs - pick(List.of(4, 15, 100))), lastEntryMs + 1)
                + pick(List.of("", "-0", "-0", "-1"));
    }

    /** Mostly within a few hundred kilometres, and so finely spread that no two distances are equal. */
    private String degrees(int near, int limit) {
        if (chance(2)) {
            return pick(words("181 -180.5 nan x"));
        }
        return (chance(85) ? number(near, near + 2) : number(-limit + 1, limit - 1)) + "." + number(100_000, 999_999);
    }

    /** A word that may turn up where it does not belong. */
    String stray() {
        return switch (between(0, 4)) {
            case 0 -> pick(KEYWORDS);
            case 1 -> pick(EDGE_INTEGERS);
            case 2 -> pick(NOT_INTEGERS);
            case 3 -> number(-2, 3);
            default -> anyKey();
        };
    }

    String anyKey() {
        return chance(6) ? pick(ODD_KEYS) : pick(words("s l e h z x")) + between(0, 2);
    }

    boolean chance(int percent) {
        return random.nextInt(100) < percent;
    }

    int between(int min, int max) {
        return min + random.nextInt(max - min + 1);
    }

    <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private String key(String typePrefix) {
        return chance(7) ? anyKey() : typePrefix + between(0, 2);
    }

    private String value() {
        int roll = between(0, 99);
        if (roll < 55) {
            return pick(words("a c d e f g"));
        } else if (roll < 80) {
            return integer(0, 5);
        } else if (roll < 90) {
            return pick(ODD_STRINGS);
        }
        return roll < 96 ? text(between(2, 12)) : text(pick(EDGE_LENGTHS));
    }

    /** Like a value, but now and then longer than a list's block, and in large episodes often one of thousands. */
    private String element() {
        if (large && chance(60)) {
            return (chance(80) ? "m" : "") + number(0, LARGE_RANGE);
        }
        return between(0, 399) == 0 ? text(pick(List.of(4095, 4096, 9000))) : value();
    }

    private String integer(int min, int max) {
        if (chance(90)) {
            return number(min, max);
        }
        return pick(chance(65) ? EDGE_INTEGERS : NOT_INTEGERS);
    }

    private String score() {
        int roll = between(0, 99);
        if (roll < 65) {
            return large ? number(-LARGE_RANGE / 8, LARGE_RANGE / 8) : number(-3, 6);
        } else if (roll < 85) {
            return number(-3, 6) + "." + number(0, 99);
        }
        return pick(roll < 97 ? EDGE_FLOATS : NOT_FLOATS);
    }

    private String time(long usual) {
        return chance(88)
                ? Long.toString(usual)
                : pick(words("0 -1 -100 1.5 x 9223372036854775807 -9223372036854775808 9223372036854776"));
    }

    private String number(int min, int max) {
        return Integer.toString(between(min, max));
    }

    private String text(int length) {
        StringBuilder text = new StringBuilder();
        while (text.length() < length) {
            text.append((char) between('a', 'e'));
        }
        return text.toString();
    }

    private List<String> counted(Supplier<String> key) {
        lastKeyCount = between(1, 3);
        return Stream.concat(
                        Stream.of(Integer.toString(lastKeyCount)),
                        Stream.generate(key).limit(lastKeyCount))
                .toList();
    }

    /** Entries made from different numbers. Their count is often just past a default threshold. */
    private List<String> many(IntFunction<List<String>> entry) {
        return random.ints(0, LARGE_RANGE)
                .distinct()
                .limit(pick(List.of(100, 129, 513, 2000, 3000)))
                .mapToObj(entry)
                .flatMap(List::stream)
                .toList();
    }

    private static List<String> words(String spaced) {
        return List.of(spaced.split(" "));
    }
}
