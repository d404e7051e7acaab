package io.russet.server;

/** A node could not start. The message is one line for the person who started it. */
public final class StartupException extends RuntimeException {
    StartupException(String message, Throwable cause) {
        super(message, cause);
    }

    StartupException(String message) {
        super(message);
    }
}
