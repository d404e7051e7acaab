package io.russet.server.commands.admin;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Turns a command's synopsis into the arguments that {@code COMMAND DOCS} shows.
 *
 * <pre>
 * WORD  &lt;value&gt;  WORD &lt;value&gt;  [optional]  (grouped)  one|other  repeated ...
 * </pre>
 */
final class Synopsis {
    private static final Pattern TOKEN = Pattern.compile("<[^>]+>|\\.\\.\\.|[\\[\\]()|]|[^\\s\\[\\]()|]+");

    /** A value's name tells its type. Any other is a string. */
    private static final Map<String, Pattern> TYPES = Map.of(
            "key", Pattern.compile("key|source|destination|newkey"),
            "integer",
                    Pattern.compile(
                            "count|index|(milli)?seconds|offset|num.*|cursor|db|port|limit|length|integer|bits|rank"),
            "double", Pattern.compile("score|longitude|latitude|radius|width|height|float|error-rate"),
            "pattern", Pattern.compile("pattern"),
            "unix-time", Pattern.compile("unix-.*"));

    private final ArrayDeque<String> tokens;

    /** A token is empty if there is none. */
    record Argument(String name, String type, String token, List<String> flags, List<Argument> parts) {
        Argument with(String flag) {
            return new Argument(
                    name,
                    type,
                    token,
                    Stream.concat(flags.stream(), Stream.of(flag)).toList(),
                    parts);
        }
    }

    private Synopsis(String text) {
        tokens =
                TOKEN.matcher(text).results().map(MatchResult::group).collect(Collectors.toCollection(ArrayDeque::new));
    }

    static List<Argument> parse(String text) {
        Synopsis synopsis = new Synopsis(text);
        List<Argument> arguments = synopsis.sequence();
        if (!synopsis.tokens.isEmpty()) {
            throw new IllegalArgumentException("unbalanced synopsis: " + text);
        }
        return arguments;
    }

    private List<Argument> sequence() {
        List<Argument> arguments = new ArrayList<>();
        while (!tokens.isEmpty() && !"]".equals(tokens.peek()) && !")".equals(tokens.peek())) {
            boolean bracketed = isOpening(tokens.element());
            List<Argument> choices = new ArrayList<>(List.of(term()));
            while (take("|")) {
                choices.add(term());
            }
            Argument argument = group("oneof", choices);
            if (take("...")) {
                argument = argument.with("multiple");
                argument = bracketed && !argument.token.isEmpty() ? argument.with("multiple_token") : argument;
            }
            arguments.add(argument);
        }
        return arguments;
    }

    private Argument term() {
        String token = tokens.remove();
        if (isOpening(token)) {
            Argument inner = group("block", sequence());
            tokens.remove();
            return token.equals("[") ? inner.with("optional") : inner;
        }
        if (token.startsWith("<")) {
            return value("", token);
        }
        return !tokens.isEmpty() && tokens.element().startsWith("<")
                ? value(token, tokens.remove())
                : new Argument(token.toLowerCase(Locale.ROOT), "pure-token", token, List.of(), List.of());
    }

    private static Argument value(String token, String inAngles) {
        String name = inAngles.substring(1, inAngles.length() - 1);
        String type = TYPES.entrySet().stream()
                .filter(names -> names.getValue().matcher(name).matches())
                .map(Map.Entry::getKey)
                .findAny()
                .orElse("string");
        return new Argument(name, type, token, List.of(), List.of());
    }

    private static Argument group(String type, List<Argument> parts) {
        String name = parts.stream().map(Argument::name).collect(Collectors.joining("-"));
        return parts.size() == 1 ? parts.get(0) : new Argument(name, type, "", List.of(), parts);
    }

    private static boolean isOpening(String token) {
        return token.equals("[") || token.equals("(");
    }

    private boolean take(String token) {
        return token.equals(tokens.peek()) && tokens.poll() != null;
    }
}
