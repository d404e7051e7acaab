package io.russet.systemtests.scripting;

import java.util.Random;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Makes random Lua programs that end, give no NaN, and return what they have computed. */
final class Programs {
    private final Random random;
    private int depth;

    Programs(long seed) {
        random = new Random(seed);
    }

    String program() {
        return "local a, b, c, s, t, log = 1, 2, 3, 'seed', {}, {}\n"
                + "local function f(x, ...) a = (a + select('#', ...)) % 50 return x, ... end\n"
                // For an operand such as (x or y), Lua sometimes names one of the two in an error.
                + "local function unnamed(_, e) return (tostring(e):gsub([[%a+ '.-' %((.*)%)]], '%1')) end\n"
                + block(12) + "\nreturn a, b, c, s, t, #t, log";
    }

    /** A pattern of random pieces, often a faulty one, in each function that takes it. */
    String search() {
        String pattern = repeat(
                6,
                () -> pick("a b c . %a %d %S %W [ab] [^a] [a-c%d] * + - ? ( ) () ^ $ %1 %b() %f[%w] % [ ]".split(" ")));
        String subject = repeat(14, () -> pick("a", "a", "b", "c", "1", " ", "(", ")", "-"));
        return "local s, p, all = '" + subject + "', '" + pattern + "', {}\n"
                + "pcall(function() for x, y in s:gmatch(p) do all[#all + 1] = {x, y} end end)\n"
                + "return {pcall(s.find, s, p, " + (random.nextInt(9) - 4)
                + ")}, {pcall(s.match, s, p)}, {pcall(s.gsub, s, p, '<%1>')}, all";
    }

    String formatting() {
        double number = (random.nextDouble() - 0.5) * Math.pow(10, random.nextInt(30) - 10);
        String literal = random.nextBoolean() ? "" + number : "" + Math.rint(number * 1000) / 1000;
        String format = "%" + repeat(2, () -> pick("-", "+", " ", "0", "")) + pick("", "8", "20")
                + pick("", ".0", ".3", ".14") + pick("e", "f", "g", "g", "s");
        return "local x = " + literal.replace("-0.0", "-1.0") + " return x .. '', string.format('" + format
                + "', x), tonumber(x .. '')";
    }

    private String block(int most) {
        return repeat(most, () -> statement() + ";\n");
    }

    private String statement() {
        return nested(
                () -> pick("a", "b", "c") + " = " + number() + " % 97",
                "N, N = <n> % 89, <n> % 83",
                "local N = <n> % 79",
                "s = (<s>):sub(-12)",
                "t[<k>] = <v>",
                "t[<k>], N = <v>, <n> % 71",
                "t[#t + 1] = <v>",
                "log[#log + 1] = {<v>, x = <v>, f(<v>, <v>)}",
                "log[#log + 1] = unnamed(pcall(function() return <v> <o> <v> end))",
                "if <c> then <b> elseif <c> then <b> else <b> end",
                "for N = <n> % 3, 3, 1.5 do <b> end",
                "for _, v in ipairs{<v>, <v>} do <b> if <c> then break end end",
                "do local n = 0 while n < 2 and <c> do n = n + 1 <b> end end",
                "do local n = 0 repeat n = n + 1 local stop = <c> <b> until stop or n > 1 end",
                "do local function g(N) <b> return <n> end N = g(<n> % 61) % 59 end",
                "for v in coroutine.wrap(function() <b> coroutine.yield(<n>) <b> end) do N = v % 53 end");
    }

    private String number() {
        return nested(
                () -> pick("a", "b", "c", "1", "2", "7", "0.5", "#s", "#t"),
                "(<n> + <n>)",
                "<n> - <n>",
                "(<n> * <n>)",
                "(<n> / 4)",
                "(- a)",
                "math.floor(<n>)",
                "(f(<n>, <v>))",
                "(<c> and <n> or <n>)",
                "(b ^ 2)");
    }

    private String text() {
        return nested(
                () -> pick("s", "'x'", "'key'", "''"),
                "<s> .. <s>",
                "(<s> .. (<n> + 0.25))",
                "(<s>):upper()",
                "tostring(<c>)",
                "type(<v>)");
    }

    private String condition() {
        return nested(
                () -> pick("true", "false", "a < b", "b >= c", "a ~= c"),
                "<n> <= <n>",
                "<n> > <n>",
                "(<s>) < (<s>)",
                "(<v>) == (<v>)",
                "not (<v>)",
                "(<c> or <c>)",
                "<c> and <c>",
                "not (<c> and <c> or <c>)");
    }

    private String value() {
        return nested(
                () -> pick("nil", "a", "s", "t[1]", "t.key"),
                "<n>",
                "<s>",
                "<c>",
                "(<v> or <v>)",
                "(<v> and <v>)",
                "t[<k>]");
    }

    /** Fills one of the forms, or deep down takes the simple choice. */
    private String nested(Supplier<String> simple, String... forms) {
        if (random.nextInt(5) < depth) {
            return simple.get();
        }
        depth++;
        String filled = Pattern.compile("<\\w>|\\bN\\b").matcher(pick(forms)).replaceAll(hole -> fill(hole.group()));
        depth--;
        return filled;
    }

    private String fill(String hole) {
        return switch (hole) {
            case "<n>" -> number();
            case "<s>" -> text();
            case "<c>" -> condition();
            case "<v>" -> value();
            case "<b>" -> block(3);
            case "<k>" -> random.nextBoolean() ? text() : "math.floor(" + number() + ") % 12";
            case "<o>" -> pick("+", "<", "<=", "*");
            default -> pick("a", "b", "c");
        };
    }

    private String repeat(int most, Supplier<String> part) {
        return Stream.generate(part).limit(1L + random.nextInt(most)).collect(Collectors.joining());
    }

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
