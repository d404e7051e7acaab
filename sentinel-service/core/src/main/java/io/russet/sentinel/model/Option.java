package io.russet.sentinel.model;

import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What can be set for a whole Sentinel. */
public enum Option {
    RESOLVE_HOSTNAMES("no", "yes or no"),
    ANNOUNCE_HOSTNAMES("no", "yes or no"),
    ANNOUNCE_IP("", "an IP address or a host name"),
    ANNOUNCE_PORT("0", "a port, or 0"),
    SENTINEL_USER("", "a name"),
    SENTINEL_PASS("", "a password"),
    /** Only the file can set it, as it guards against clients. */
    DENY_SCRIPTS_RECONFIG("yes", "yes or no");

    private final String usual;
    private final String expected;

    Option(String usual, String expected) {
        this.usual = usual;
        this.expected = expected;
    }

    public String in(Map<Option, String> options) {
        return options.getOrDefault(this, usual);
    }

    public boolean isOnIn(Map<Option, String> options) {
        return in(options).equals("yes");
    }

    public String expected() {
        return expected;
    }

    /** The value as it is kept, or null if it is not valid. */
    public @Nullable String normalize(String value) {
        return switch (this) {
            case SENTINEL_USER, SENTINEL_PASS -> value;
            case ANNOUNCE_IP -> value.isEmpty() || Address.isHost(value) ? value : null;
            case ANNOUNCE_PORT ->
                Numbers.within(value, 0, Address.MAX_PORT) < 0 ? null : Integer.toString(Integer.parseInt(value));
            default -> value.matches("(?i)yes|no") ? value.toLowerCase(Locale.ROOT) : null;
        };
    }
}
