package io.russet.protocol.client;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** The answer to {@code INFO} or {@code CLUSTER INFO}. */
public final class Info {
    private static final Pattern NUMBER = Pattern.compile("\\d{1,18}");

    private final Map<String, String> fields = new HashMap<>();

    private final Map<String, Map<String, String>> sections = new LinkedHashMap<>();

    public Info(String text) {
        String section = "";
        for (String line : text.lines().toList()) {
            String[] parts = line.split(":", 2);
            if (line.startsWith("#")) {
                section = line.substring(1).strip().toLowerCase(Locale.ROOT);
            } else if (parts.length == 2) {
                fields.put(parts[0], parts[1]);
                sections.computeIfAbsent(section, name -> new LinkedHashMap<>()).put(parts[0], parts[1]);
            }
        }
    }

    /** By their names in lower case. */
    public Map<String, Map<String, String>> sections() {
        return sections;
    }

    /** For each field of the section that is a list such as {@code keys=1,expires=0}, and whose name begins so, its parts. */
    public List<Map<String, String>> rows(String section, String prefix) {
        List<Map<String, String>> rows = new ArrayList<>();
        sections.getOrDefault(section, Map.of()).forEach((name, value) -> {
            if (name.startsWith(prefix) && value.contains("=")) {
                rows.add(parts(value));
            }
        });
        return rows;
    }

    public static Map<String, String> parts(String list) {
        Map<String, String> row = new HashMap<>();
        for (String part : list.split(",", -1)) {
            row.put(part.substring(0, Math.max(0, part.indexOf('='))), part.substring(part.indexOf('=') + 1));
        }
        return row;
    }

    /** Or 0 if the row has no such part. */
    public static long numberIn(Map<String, String> row, String name) {
        String text = row.getOrDefault(name, "");
        return NUMBER.matcher(text).matches() ? Long.parseLong(text) : 0;
    }

    /** Empty if there is no such field. */
    public String text(String name) {
        return fields.getOrDefault(name, "");
    }

    /** Or 0 if there is no such field. */
    public long number(String name) {
        return numberIn(fields, name);
    }

    public long keys() {
        return rows("keyspace", "db").stream()
                .mapToLong(row -> numberIn(row, "keys"))
                .sum();
    }

    /** {@code maxmemory}, or else Russet's capacity, or else 0. */
    public long memoryLimitBytes() {
        return number("maxmemory") > 0 ? number("maxmemory") : number("allocator_capacity");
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
