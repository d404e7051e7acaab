package io.russet.installtests.support;

import java.nio.file.Path;

/** The checkout that is being tested. */
public final class Project {
    public static final Path HOME = Path.of(System.getProperty("russet.home"));
    public static final String VERSION = System.getProperty("russet.version");

    /** From {@link #HOME}. */
    public static final String ARCHIVE = "target/russet-" + VERSION + ".tar.gz";

    private Project() {}
}
