package io.russet.nodeapi.inspect;

import io.russet.nodeapi.link.NodeFailure;
import io.russet.nodeapi.link.Session;
import io.russet.nodeapi.link.Shown;
import io.russet.service.api.Input;
import io.russet.service.api.Problem;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** New values for some of a node's directives. */
public record Directives(Map<String, String> values) implements Change {
    public static final String HIDDEN = "(hidden)";

    private static final Pattern SECRET = Pattern.compile(".*pass|masterauth|primaryauth");
    private static final Pattern NAME = Pattern.compile("[a-z0-9_.-]{1,100}");

    /** With these, a node or this service would connect somewhere, and send it a password. */
    private static final Pattern ADDRESS =
            Pattern.compile("(replica|slave)of|sentinel-addresses|.*-announce-(.*ip.*|.*port|hostname)");

    /** A node lets local clients change these, and would take any caller for one. */
    private static final List<String> PROTECTED = List.of("dir", "dbfilename");

    public static Directives parse(byte[] body) {
        Map<String, String> values = new LinkedHashMap<>();
        Input.object(body, "{\"maxmemory\":\"2gb\"}").forEachEntry((given, value) -> {
            String name = given.toLowerCase(Locale.ROOT);
            if (!NAME.matcher(name).matches() || values.containsKey(name)) {
                throw Problem.inField(given, "expected the name of a directive, once");
            } else if (ADDRESS.matcher(name).matches()) {
                throw Problem.inField(given, "a request cannot name an address to connect to");
            } else if (PROTECTED.contains(name)) {
                throw Problem.inField(given, "this cannot be changed over HTTP");
            } else if (!value.isString() && !value.isIntegralNumber() && !value.isBoolean()) {
                throw Problem.inField(given, "expected a string, a whole number, true or false");
            }
            values.put(name, value.isBoolean() ? (value.booleanValue() ? "yes" : "no") : value.asString());
        });
        if (values.isEmpty()) {
            throw Problem.inField("body", "expected at least one directive");
        }
        return new Directives(values);
    }

    /** All of a node's, with their secrets. See {@link #shown}. */
    public static Map<String, String> read(Session session) {
        Map<String, String> all = new TreeMap<>();
        Session.fields(session.call("CONFIG", "GET", "*")).forEach((name, value) -> all.put(name, Shown.of(value)));
        return all;
    }

    public static String shown(String name, String value) {
        return !value.isEmpty() && SECRET.matcher(name).matches() ? HIDDEN : value;
    }

    @Override
    public void apply(Session session) {
        List<Object> words = new ArrayList<>(List.of("CONFIG", "SET"));
        values.forEach((name, value) -> words.addAll(List.of(name, Shown.parse(name, value))));
        try {
            session.call(words.toArray());
        } catch (NodeFailure e) {
            throw e.blaming(values.keySet().stream()
                    .filter(name -> e.says("'" + name + "'"))
                    .findFirst()
                    .orElse("body"));
        }
    }

    @Override
    public void persist(Session session) {
        session.call("CONFIG", "REWRITE");
    }

    /** The value of a misspelt name may be a password. */
    @Override
    public String summary() {
        return values.entrySet().stream()
                .map(each -> each.getKey() + "="
                        + (each.getKey().matches(".*(pas|auth|req|secret).*") ? HIDDEN : each.getValue()))
                .collect(Collectors.joining(" "));
    }

    @Override
    public String toString() {
        return summary();
    }
}
