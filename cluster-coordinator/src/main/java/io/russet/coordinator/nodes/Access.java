package io.russet.coordinator.nodes;

import java.time.Duration;
import java.util.List;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/**
 * How to reach nodes.
 *
 * @param user empty for the default user
 * @param password empty for none
 * @param tls null for plain TCP
 */
public record Access(String user, String password, @Nullable SSLContext tls, Duration timeout) {
    /** The words for {@code MIGRATE}. */
    public List<String> migrateWords() {
        return password.isEmpty()
                ? List.of()
                : user.isEmpty() ? List.of("AUTH", password) : List.of("AUTH2", user, password);
    }

    @Override
    public String toString() {
        return "as " + (user.isEmpty() ? "the default user" : user);
    }
}
