package io.russet.server.log;

import io.russet.server.config.LogLevel;
import java.io.PrintWriter;
import java.io.StringWriter;

/** Takes messages from any thread, and never makes it wait. */
@FunctionalInterface
public interface Log {
    void write(LogLevel level, String message);

    default void debug(String message) {
        write(LogLevel.DEBUG, message);
    }

    default void verbose(String message) {
        write(LogLevel.VERBOSE, message);
    }

    default void notice(String message) {
        write(LogLevel.NOTICE, message);
    }

    default void warning(String message) {
        write(LogLevel.WARNING, message);
    }

    /** For a defect in Russet: the stack trace follows, a line to a message. */
    default void defect(String message, Throwable cause) {
        StringWriter trace = new StringWriter();
        cause.printStackTrace(new PrintWriter(trace));
        warning(message);
        trace.toString().lines().forEach(line -> warning("  " + line.strip()));
    }
}
