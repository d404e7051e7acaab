package io.russet.server.guest;

import java.util.function.BiConsumer;

/**
 * A service in the place of the data. Its node loads and saves nothing, and keeps only the commands that are about
 * connections, users and subscriptions. All calls come on the command thread.
 */
public interface Guest {
    /** What {@code HELLO} and {@code INFO} give as the mode. */
    String mode();

    /** Declares its commands. Throws a {@link io.russet.protocol.config.ConfigException} if it cannot run. */
    void moveIn(Lodging lodging);

    /** The ports are bound, and no request has been read yet. It may refuse as {@link #moveIn} does. */
    void start();

    /** Gives the fields of its section of {@code INFO}, which is named for the mode. */
    void describe(BiConsumer<String, Object> fields);

    /** The node is stopping. Nothing more may be scheduled. */
    void stop();
}
