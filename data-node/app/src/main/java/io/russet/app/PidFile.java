package io.russet.app;

import io.russet.server.log.Log;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** A file that holds this process's id while the node runs. Trouble with it never stops the node. */
final class PidFile {
    private final Path path;
    private final Log log;
    private final String content = ProcessHandle.current().pid() + "\n";
    private boolean written;

    PidFile(Path path, Log log) {
        this.path = path;
        this.log = log;
    }

    void write() {
        try {
            Files.writeString(path, content);
            written = true;
        } catch (IOException e) {
            log.warning("Failed to write PID file " + path + ": " + reason(e));
        }
    }

    /** Leaves the file alone if a successor, which may start as soon as the port is free, has taken it over. */
    void remove() {
        try {
            if (written && Files.exists(path) && Files.readString(path).equals(content)) {
                Files.delete(path);
            }
        } catch (IOException e) {
            log.warning("Failed to remove PID file " + path + ": " + reason(e));
        }
    }

    private static String reason(IOException e) {
        if (e instanceof NoSuchFileException) {
            return "No such file or directory";
        }
        return e instanceof AccessDeniedException ? "Permission denied" : String.valueOf(e.getMessage());
    }
}
