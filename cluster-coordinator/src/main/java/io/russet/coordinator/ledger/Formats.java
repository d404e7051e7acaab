package io.russet.coordinator.ledger;

import java.io.IOException;
import java.util.Map;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The JSON of the log's entries and snapshots. Each is wrapped with the number of its format, and a later format is refused. */
final class Formats {
    private static final int VERSION = 1;

    private Formats() {}

    static byte[] write(Object value) {
        return JsonMapper.shared().writeValueAsBytes(Map.of("format", VERSION, "value", value));
    }

    static <T> T read(byte[] bytes, Class<T> type) throws IOException {
        try {
            JsonNode wrapper = JsonMapper.shared().readTree(bytes);
            int version = wrapper.required("format").intValue();
            if (version != VERSION) {
                throw new IOException("it has format " + version + ", and this release reads only " + VERSION);
            }
            return JsonMapper.shared().treeToValue(wrapper.required("value"), type);
        } catch (JacksonException e) {
            throw new IOException("it is damaged: " + e.getOriginalMessage(), e);
        }
    }
}
