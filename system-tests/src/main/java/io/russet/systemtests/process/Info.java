package io.russet.systemtests.process;

import io.russet.protocol.client.RespClient;
import java.util.HashMap;
import java.util.Map;

/** The fields of an INFO reply. */
public record Info(Map<String, String> fields) {
    public static Info read(RespClient client, String section) {
        Map<String, String> fields = new HashMap<>();
        for (String line : client.call("INFO", section).text().lines().toList()) {
            int colon = line.indexOf(':');
            if (colon > 0) {
                fields.put(line.substring(0, colon), line.substring(colon + 1));
            }
        }
        return new Info(fields);
    }

    public String text(String field) {
        String value = fields.get(field);
        if (value == null) {
            throw new IllegalStateException("INFO has no field " + field + " among " + fields.keySet());
        }
        return value;
    }

    public long number(String field) {
        return Long.parseLong(text(field));
    }
}
