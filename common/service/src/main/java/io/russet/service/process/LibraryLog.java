package io.russet.service.process;

import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogManager;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;

/**
 * Passes the warnings of Spring, Reactor, Netty and Micrometer to the service's log, one line each. With no other
 * logging back end on the class path, they all write to {@code java.util.logging}.
 */
public final class LibraryLog extends Handler {
    private final Consumer<String> warnings;
    private final Consumer<String> routine;
    private final BooleanSupplier serving;

    private LibraryLog(Consumer<String> warnings, Consumer<String> routine, BooleanSupplier serving) {
        this.warnings = warnings;
        this.routine = routine;
        this.serving = serving;
        setFormatter(new SimpleFormatter());
    }

    /** Replaces the whole JVM's logging configuration. */
    public static void install(Consumer<String> warnings, Consumer<String> routine, BooleanSupplier serving) {
        System.setProperty("reactor.logging.fallback", "JDK");
        LogManager.getLogManager().reset();
        Logger root = Logger.getLogger("");
        root.setLevel(Level.WARNING);
        root.addHandler(new LibraryLog(warnings, routine, serving));
    }

    @Override
    public void publish(LogRecord record) {
        String message = record.getLoggerName() + ": " + getFormatter().formatMessage(record);
        if (record.getThrown() != null) {
            message += ": " + record.getThrown();
        }
        (isRoutine(record) ? routine : warnings).accept(message);
    }

    /** Reactor Netty warns of every malformed request, and Netty of work that its stopping loops turn away. */
    private boolean isRoutine(LogRecord record) {
        return record.getLevel().equals(Level.WARNING)
                && (!serving.getAsBoolean()
                        || String.valueOf(record.getLoggerName()).startsWith("reactor.netty.http."));
    }

    @Override
    public void flush() {}

    @Override
    public void close() {}
}
