package io.russet.server.changes;

/**
 * The command as which a deletion travels, for each cause. This node frees a large value in slices either way, but a Redis
 * that follows it does so only for {@code UNLINK}.
 */
public final class Deletions {
    public String byExpiry = command(false);
    public String byEviction = command(false);
    public String bySideEffect = command(false);

    public static String command(boolean lazy) {
        return lazy ? "UNLINK" : "DEL";
    }
}
