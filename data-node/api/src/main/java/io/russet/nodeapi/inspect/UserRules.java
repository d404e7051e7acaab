package io.russet.nodeapi.inspect;

import io.russet.nodeapi.link.NodeFailure;
import io.russet.nodeapi.link.Session;
import io.russet.nodeapi.link.Shown;
import io.russet.protocol.client.Resp;
import io.russet.service.api.Input;
import io.russet.service.api.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;

/** All the rules that an ACL user is to have; without any, that it is to be deleted. */
public record UserRules(String name, List<String> rules) implements Change {
    private static final Pattern PASSWORD_HASH = Pattern.compile("(?<= |^)#\\p{XDigit}{64}(?= |$)");
    private static final Pattern HARMLESS =
            Pattern.compile("(?is)\\(?([~%&+-].*|on|off|nopass|reset\\w*|all\\w+|nocommands)\\)?");

    public static UserRules parse(String name, byte[] body) {
        JsonNode json = Input.object(body, "{\"rules\":[\"on\",\">password\",\"~app:*\",\"+@read\"]}");
        json.propertyNames().stream()
                .filter(field -> !field.equals("rules"))
                .findFirst()
                .ifPresent(field -> {
                    throw Problem.inField(field, "a user has only rules");
                });
        JsonNode rules = json.path("rules");
        if (!rules.isArray() || rules.isEmpty() || !rules.valueStream().allMatch(JsonNode::isString)) {
            throw Problem.inField("rules", "expected an array of strings, as for ACL SETUSER");
        }
        return new UserRules(
                name, rules.valueStream().map(JsonNode::stringValue).toList());
    }

    /** By name, with the hashes of their passwords. See {@link #shown}. */
    public static Map<String, String> read(Session session) {
        Map<String, String> users = new TreeMap<>();
        for (Resp line : session.call("ACL", "LIST").items()) {
            String[] words = Shown.of(line).split(" ", 3);
            users.put(words[1], words[2]);
        }
        return users;
    }

    public static String shown(String rules) {
        return PASSWORD_HASH.matcher(rules).replaceAll("#" + Directives.HIDDEN);
    }

    @Override
    public void apply(Session session) {
        List<Object> words =
                new ArrayList<>(List.of("ACL", rules.isEmpty() ? "DELUSER" : "SETUSER", Shown.parse("name", name)));
        if (!rules.isEmpty()) {
            words.add("reset");
            rules.forEach(rule -> words.add(Shown.parse("rules", rule)));
        }
        try {
            session.call(words.toArray());
        } catch (NodeFailure e) {
            throw e.blaming(rules.isEmpty() || e.says("Usernames") ? "name" : "rules");
        }
    }

    @Override
    public void persist(Session session) {
        if (session.call("CONFIG", "GET", "aclfile").items().get(1).text().isEmpty()) {
            session.call("CONFIG", "REWRITE");
        } else {
            session.call("ACL", "SAVE");
        }
    }

    /** What is not known to be harmless may be a password with its mark forgotten. */
    @Override
    public String summary() {
        return rules.stream()
                .map(rule -> HARMLESS.matcher(rule).matches() ? rule : Directives.HIDDEN)
                .collect(Collectors.joining(" "));
    }

    @Override
    public String toString() {
        return name + " " + summary();
    }
}
