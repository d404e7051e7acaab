package io.russet.server.commands.key;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.keyspace.Database;
import io.russet.storage.value.ValueType;
import org.jspecify.annotations.Nullable;

/** A BY or GET pattern: a key with a star for the element, perhaps with {@code ->field}; or {@code #} for the element. */
final class SortPattern {
    private static final String ARROW = "->";

    private final String text;
    private final int star;
    private final int arrow;

    SortPattern(Bytes pattern) {
        text = pattern.toString();
        star = text.indexOf('*');
        int found = text.indexOf(ARROW, star + 1);
        arrow = found >= 0 && found + ARROW.length() < text.length() ? found : text.length();
    }

    boolean hasStar() {
        return star >= 0;
    }

    /** A copy of the value, or null if there is none of the right type. */
    @Nullable
    Bytes lookUp(Database database, Bytes element) {
        if (!hasStar()) {
            return text.equals("#") ? element : null;
        }
        Cell cell = database.read(Bytes.latin1(text.substring(0, star) + element + text.substring(star + 1, arrow)));
        Bytes value;
        if (arrow == text.length()) {
            value = cell.type() == ValueType.STRING ? cell.string().bytes() : null;
        } else {
            value = cell.type() == ValueType.HASH
                    ? cell.hash().get(Bytes.latin1(text.substring(arrow + ARROW.length())))
                    : null;
        }
        return value == null ? null : value.copy();
    }
}
