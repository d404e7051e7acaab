package io.russet.coordinator.nodes;

import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The answer to {@code INFO} or {@code CLUSTER INFO}. */
public final class Info {
    private static final Pattern KEYS = Pattern.compile("keys=(\\d+)");

    private final Map<String, String> fields = new HashMap<>();

    public Info(String text) {
        text.lines()
                .map(line -> line.split(":", 2))
                .filter(parts -> parts.length == 2)
                .forEach(parts -> fields.put(parts[0], parts[1]));
    }

    /** Empty if there is no such field. */
    public String text(String name) {
        return fields.getOrDefault(name, "");
    }

    /** Or 0 if there is no such field. */
    public long number(String name) {
        return text(name).matches("\\d{1,18}") ? Long.parseLong(text(name)) : 0;
    }

    public long keys() {
        Matcher count = KEYS.matcher(text("db0"));
        return count.find() ? Long.parseLong(count.group(1)) : 0;
    }

    public boolean saysClusterIsUp() {
        return text("cluster_state").equals("ok");
    }

    public boolean isPrimary() {
        return text("role").equals("master");
    }

    public boolean isSynced() {
        return isPrimary() || text("master_link_status").equals("up");
    }

    public boolean movesAtomically() {
        return fields.containsKey("cluster_slot_migrations_running");
    }

    public boolean isMigrating() {
        return number("cluster_slot_migrations_running") > 0;
    }
}
