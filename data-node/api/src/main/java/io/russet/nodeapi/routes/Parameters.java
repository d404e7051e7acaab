package io.russet.nodeapi.routes;

import io.russet.nodeapi.inspect.KeyPage;
import io.russet.nodeapi.inspect.TopKeys;
import io.russet.nodeapi.link.Shown;
import io.russet.nodeapi.work.Restore;
import io.russet.service.api.Input;
import org.jspecify.annotations.Nullable;

/** The query parameters that several routes take. */
public final class Parameters {
    public static final int MAX_BODY_BYTES = 64 * 1024;

    private static final int MAX_LIMIT = 1000;

    private Parameters() {}

    public static int limit(String text) {
        return (int) Input.number("limit", text, 1, MAX_LIMIT);
    }

    public static long db(String text) {
        return Input.number("db", text, 0, Integer.MAX_VALUE);
    }

    public static KeyPage.Search search(String db, String match, @Nullable String type, String limit) {
        return new KeyPage.Search(
                db(db),
                Shown.parse("match", match),
                type == null ? null : Input.choice("type", type, KeyPage.Type.values()),
                limit(limit));
    }

    public static TopKeys.Measure measure(String by) {
        return Input.choice("by", by, TopKeys.Measure.values());
    }

    public static Restore.Terms terms(String mode, @Nullable String skipMoving, @Nullable String dryRun) {
        return new Restore.Terms(
                Input.choice("mode", mode, Restore.Mode.values()),
                Input.flag("skipMoving", skipMoving),
                Input.flag("dryRun", dryRun));
    }
}
