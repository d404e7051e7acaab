package io.russet.app;

import io.russet.server.log.Log;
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
    private final Log log;

    private LibraryLog(Log log) {
        this.log = log;
        setFormatter(new SimpleFormatter());
    }

    /** Replaces the whole JVM's logging configuration. */
    static void install(Log log) {
        System.setProperty("reactor.logging.fallback", "JDK");
        LogManager.getLogManager().reset();
        Logger root = Logger.getLogger("");
        root.setLevel(Level.WARNING);
        root.addHandler(new LibraryLog(log));
    }

    @Override
    public void publish(LogRecord record) {
        String message = record.getLoggerName() + ": " + getFormatter().formatMessage(record);
        if (record.getThrown() != null) {
            message += ": " + record.getThrown();
        }
        log.warning(message);
    }

    @Override
    public void flush() {}

    @Override
    public void close() {}
}
