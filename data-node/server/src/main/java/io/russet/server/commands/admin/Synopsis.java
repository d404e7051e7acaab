package io.russet.server.commands.admin;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Turns a command's synopsis into the arguments that {@code COMMAND DOCS} shows.
 *
 * <pre>
 * WORD  &lt;value&gt;  WORD &lt;value&gt;  [optional]  (grouped)  one|other  repeated ...
 * </pre>
 */
final class Synopsis {
    private static final Pattern TOKEN = Pattern.compile("<[^>]+>|\\.\\.\\.|[\\[\\]()|]|[^\\s\\[\\]()|]+");
    private static final Set<String> KEYS = Set.of("key", "source", "destination", "newkey");
    private static final Set<String> INTEGERS = Set.of(
            "count",
            "index",
            "seconds",
            "milliseconds",
            "offset",
            "numkeys",
            "numfields",
            "numids",
            "cursor",
            "db",
            "port",
            "limit",
            "length",
            "integer",
            "bits",
            "rank");
    private static final Set<String> DOUBLES =
            Set.of("score", "longitude", "latitude", "radius", "width", "height", "float", "error-rate");

    private final ArrayDeque<String> tokens;

    /** A token is empty if there is none. */
    record Argument(String name, String type, String token, boolean optional, boolean multiple, List<Argument> parts) {
        Argument with(String newToken, boolean isOptional, boolean isMultiple) {
            return new Argument(name, type, newToken, optional || isOptional, multiple || isMultiple, parts);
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
            List<Argument> choices = new ArrayList<>(List.of(term()));
            while (take("|")) {
                choices.add(term());
            }
            arguments.add(
                    group("oneof", choices).with(choices.size() == 1 ? choices.get(0).token : "", false, take("...")));
        }
        return arguments;
    }

    private Argument term() {
        String token = tokens.remove();
        if (token.equals("[") || token.equals("(")) {
            Argument inner = group("block", sequence());
            tokens.remove();
            return inner.with(inner.token, token.equals("["), false);
        }
        if (token.startsWith("<")) {
            String name = token.substring(1, token.length() - 1);
            String type = KEYS.contains(name)
                    ? "key"
                    : INTEGERS.contains(name)
                            ? "integer"
                            : DOUBLES.contains(name)
                                    ? "double"
                                    : name.equals("pattern")
                                            ? "pattern"
                                            : name.startsWith("unix-") ? "unix-time" : "string";
            return new Argument(name, type, "", false, false, List.of());
        }
        boolean hasValue = !tokens.isEmpty() && tokens.element().startsWith("<");
        return hasValue
                ? term().with(token, false, false)
                : new Argument(token.toLowerCase(Locale.ROOT), "pure-token", token, false, false, List.of());
    }

    private static Argument group(String type, List<Argument> parts) {
        return parts.size() == 1
                ? parts.get(0)
                : new Argument(
                        parts.stream().map(Argument::name).collect(Collectors.joining("-")),
                        type,
                        "",
                        false,
                        false,
                        parts);
    }

    private boolean take(String token) {
        return token.equals(tokens.peek()) && tokens.poll() != null;
    }
}
