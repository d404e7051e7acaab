package io.russet.server.system;

import java.util.Objects;

/** The versions that a node reports. */
public final class Version {
    /** The Redis release whose behaviour is followed. Clients choose their features by it. */
    public static final String REDIS = "7.2.6";

    public static final String RUSSET =
            Objects.requireNonNullElse(Version.class.getPackage().getImplementationVersion(), "unpackaged");

    private Version() {}
}
