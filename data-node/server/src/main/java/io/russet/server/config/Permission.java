package io.russet.server.config;

import java.util.Locale;

/** Who may do something that is dangerous to leave open. */
public enum Permission {
    NO,
    YES,
    LOCAL;

    public boolean allows(boolean clientIsLocal) {
        return this == YES || (this == LOCAL && clientIsLocal);
    }

    /** The spelling in a configuration. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
