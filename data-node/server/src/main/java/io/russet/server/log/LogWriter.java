package io.russet.server.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import io.russet.server.config.LogLevel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.TimeZone;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Writes the log in Redis's format, on a thread of its own. If the disk falls too far behind, messages are dropped and
 * counted. The file is opened anew for each write, so it can be rotated without a signal.
 */
public final class LogWriter implements Log, AutoCloseable {
    private static final int MAX_QUEUED = 4096;
    private static final int MAX_MESSAGE_CHARS = 2048;
    private static final long CLOSE_TIMEOUT_MS = 2000;

    private final @Nullable Path file;
    private final char role;
    private final BlockingQueue<Line> queue = new LinkedBlockingQueue<>(MAX_QUEUED);
    private final AtomicLong dropped = new AtomicLong();
    private final Thread thread = new Thread(this::run, "russet-log");
    private volatile LogLevel threshold = LogLevel.NOTICE;

    private LogWriter(@Nullable Path file, char role) {
        this.role = role;
        this.file = file;
    }

    /** Logs to the file, or without one to standard output. The role is the letter after the process id. */
    public static LogWriter open(@Nullable Path file, char role) throws IOException {
        if (file != null) {
            Files.write(file, new byte[0], CREATE, APPEND);
        }
        LogWriter writer = new LogWriter(file, role);
        writer.thread.setDaemon(true);
        writer.thread.start();
        return writer;
    }

    public void setLevel(LogLevel level) {
        threshold = level;
    }

    @Override
    public void write(LogLevel level, String message) {
        if (level.compareTo(threshold) >= 0) {
            String kept = message.substring(0, Math.min(message.length(), MAX_MESSAGE_CHARS));
            if (!queue.offer(new Line(System.currentTimeMillis(), level, kept))) {
                dropped.incrementAndGet();
            }
        }
    }

    /** Waits, briefly, until what has been logged is written. */
    @Override
    public void close() {
        write(LogLevel.NOTHING, "");
        try {
            thread.join(CLOSE_TIMEOUT_MS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void run() {
        TimeZone zone = TimeZone.getDefault();
        String prefix = ProcessHandle.current().pid() + ":" + role + " ";
        boolean open = true;
        while (open) {
            List<Line> lines = takeAll();
            StringBuilder text = new StringBuilder();
            for (Line line : lines) {
                open &= line.level != LogLevel.NOTHING;
                if (line.level != LogLevel.NOTHING) {
                    text.append(prefix).append(Timestamp.of(line.unixMs, zone));
                    line.appendTo(text);
                }
            }
            emit(text.toString());
        }
    }

    private List<Line> takeAll() {
        List<Line> lines = new ArrayList<>();
        try {
            lines.add(queue.take());
        } catch (InterruptedException e) {
            lines.add(new Line(0, LogLevel.NOTHING, ""));
        }
        queue.drainTo(lines);
        long lost = dropped.getAndSet(0);
        if (lost > 0) {
            lines.add(new Line(System.currentTimeMillis(), LogLevel.WARNING, lost + " log messages were dropped"));
        }
        return lines;
    }

    private void emit(String text) {
        if (file == null) {
            System.out.print(text);
            System.out.flush();
            return;
        }
        try {
            Files.write(file, text.getBytes(UTF_8), CREATE, APPEND);
        } catch (IOException e) {
            System.err.print("Could not write to " + file + ": " + e + "\n" + text);
        }
    }

    /** One at level {@code NOTHING} ends the log. */
    private record Line(long unixMs, LogLevel level, String message) {
        /** Control characters are escaped, so that text from a client cannot forge a line or steer a terminal. */
        void appendTo(StringBuilder text) {
            text.append(
                    switch (level) {
                        case DEBUG -> " . ";
                        case VERBOSE -> " - ";
                        case NOTICE -> " * ";
                        case WARNING, NOTHING -> " # ";
                    });
            for (int i = 0; i < message.length(); i++) {
                char c = message.charAt(i);
                if (Character.isISOControl(c)) {
                    text.append("\\x").append(Character.forDigit(c >> 4, 16)).append(Character.forDigit(c & 15, 16));
                } else {
                    text.append(c);
                }
            }
            text.append('\n');
        }
    }
}
