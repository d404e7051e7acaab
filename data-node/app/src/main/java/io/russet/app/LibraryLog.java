package io.russet.app;

import io.russet.server.Node;
import io.russet.server.config.LogLevel;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogManager;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;

/**
 * Passes the warnings of Spring, Reactor, Netty and Micrometer to the node's log, one line each. With no other logging
 * library on the class path, they all write to {@code java.util.logging}.
 */
final class LibraryLog extends Handler {
    private final Node node;

    private LibraryLog(Node node) {
        this.node = node;
        setFormatter(new SimpleFormatter());
    }

    /** Replaces the whole JVM's logging configuration. */
    static void install(Node node) {
        System.setProperty("reactor.logging.fallback", "JDK");
        LogManager.getLogManager().reset();
        Logger root = Logger.getLogger("");
        root.setLevel(Level.WARNING);
        root.addHandler(new LibraryLog(node));
    }

    @Override
    public void publish(LogRecord record) {
        String message = record.getLoggerName() + ": " + getFormatter().formatMessage(record);
        if (record.getThrown() != null) {
            message += ": " + record.getThrown();
        }
        node.log().write(isRoutine(record) ? LogLevel.VERBOSE : LogLevel.WARNING, message);
    }

    /** Reactor Netty warns of every malformed request, and Netty of work that its stopping loops turn away. */
    private boolean isRoutine(LogRecord record) {
        return record.getLevel().equals(Level.WARNING)
                && (!node.isServing() || String.valueOf(record.getLoggerName()).startsWith("reactor.netty.http."));
    }

    @Override
    public void flush() {}

    @Override
    public void close() {}
}
