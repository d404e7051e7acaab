package io.russet.server.script;

import io.russet.lua.value.Meter;
import io.russet.lua.value.Table;
import io.russet.lua.value.Text;
import org.jspecify.annotations.Nullable;

/** The keys by which a table stands for a kind of reply. */
final class ReplyKeys {
    static final Text OK = Text.constant("ok");
    static final Text ERROR = Text.constant("err");
    static final Text DOUBLE = Text.constant("double");
    static final Text BIG_NUMBER = Text.constant("big_number");
    static final Text VERBATIM = Text.constant("verbatim_string");
    static final Text FORMAT = Text.constant("format");
    static final Text STRING = Text.constant("string");
    static final Text MAP = Text.constant("map");
    static final Text SET = Text.constant("set");

    /** Marks an error that {@code INFO} has counted already. */
    static final Text COUNTED = Text.constant("ignore_error_stats_update");

    private ReplyKeys() {}

    static Table table(Meter meter, Text key, @Nullable Object value) {
        Table table = new Table(meter, 0, 1);
        table.put(key, value);
        return table;
    }
}
