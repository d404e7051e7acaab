package io.russet.systemtests.support;

import io.russet.systemtests.process.ServerCommand;
import java.nio.file.Path;

/**
 * The two servers that tests start: the node, and the Redis that says what is right.
 *
 * <p>{@code -Drusset.oracle=PATH} names another Redis. {@code -Drusset.server=PATH} puts a Redis in the node's place,
 * which checks the tests themselves.
 */
public final class Servers {
    /** For JVMs that live for seconds, where the optimising compiler and the warm-up would only compete with the tests. */
    public static final String SHORT_LIVED = "-XX:TieredStopAtLevel=1 -Drusset.warmUp=false";

    private static final String STAND_IN = System.getProperty("russet.server");

    private Servers() {}

    public static ServerCommand oracle() {
        return ServerCommand.redis(
                Installed.program(System.getProperty("russet.oracle", "redis-server"), "redis-server"));
    }

    /** A node without HTTP, on the JDK that runs the tests. */
    public static ServerCommand node() {
        return nodeIsRusset() ? forTests(ServerCommand.node()) : ServerCommand.redis(Path.of(STAND_IN));
    }

    /** A Sentinel without HTTP, on the JDK that runs the tests. */
    public static ServerCommand sentinel() {
        return nodeIsRusset() ? forTests(ServerCommand.sentinel()) : node().inSentinelMode();
    }

    public static boolean nodeIsRusset() {
        return STAND_IN == null;
    }

    private static ServerCommand forTests(ServerCommand command) {
        return command.withEnvironment("RUSSET_JAVA_HOME", System.getProperty("java.home"))
                .withEnvironment("RUSSET_JAVA_OPTS", SHORT_LIVED)
                .with("http-port", 0);
    }
}
