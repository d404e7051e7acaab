package io.russet.sentinel.model;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The fields of a reply to {@code INFO}. */
public final class InfoText {
    private final Map<String, String> fields = new LinkedHashMap<>();

    /** A field is missing, or is not what its name promises. */
    static final class MalformedException extends RuntimeException {
        MalformedException() {
            super(null, null, false, false);
        }
    }

    public InfoText(String text) {
        text.lines().forEach(line -> {
            int colon = line.indexOf(':');
            if (colon > 0) {
                fields.put(line.substring(0, colon), line.substring(colon + 1));
            }
        });
    }

    /** Empty if it is absent. */
    public String text(String name) {
        return fields.getOrDefault(name, "");
    }

    long number(String name, long otherwise) {
        String text = fields.get(name);
        return text == null ? otherwise : require(Numbers.within(text, -1, Numbers.MAX_EPOCH));
    }

    /** The values of fields such as {@code slave0} and {@code slave1}, each split into its {@code name=value} parts. */
    List<Map<String, String>> rows(String prefix) {
        List<Map<String, String>> rows = new ArrayList<>();
        fields.forEach((name, value) -> {
            if (name.length() > prefix.length()
                    && name.startsWith(prefix)
                    && Character.isDigit(name.charAt(prefix.length()))) {
                Map<String, String> row = new HashMap<>();
                for (String part : value.split(",", -1)) {
                    int sign = part.indexOf('=');
                    row.put(part.substring(0, Math.max(0, sign)), part.substring(sign + 1));
                }
                rows.add(row);
            }
        });
        return rows;
    }

    private static long require(long number) {
        if (number == Numbers.INVALID) {
            throw new MalformedException();
        }
        return number;
    }
}
