package io.russet.server.config;

import java.util.Locale;

/** How much is logged, from most to least. */
public enum LogLevel {
    DEBUG,
    VERBOSE,
    NOTICE,
    WARNING,
    NOTHING;

    /** The spelling in a configuration. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
