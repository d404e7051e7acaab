package io.russet.service.process;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.function.Consumer;

/** A file that holds this process's id while the service runs. Trouble with it never stops the service. */
public final class PidFile {
    private final Path path;
    private final Consumer<String> warnings;
    private final String content = ProcessHandle.current().pid() + "\n";
    private boolean written;

    public PidFile(Path path, Consumer<String> warnings) {
        this.path = path;
        this.warnings = warnings;
    }

    public void write() {
        try {
            Files.writeString(path, content);
            written = true;
        } catch (IOException e) {
            warnings.accept("Failed to write PID file " + path + ": " + reason(e));
        }
    }

    /** Leaves the file alone if a successor, which may start as soon as the port is free, has taken it over. */
    public void remove() {
        try {
            if (written && Files.exists(path) && Files.readString(path).equals(content)) {
                Files.delete(path);
            }
        } catch (IOException e) {
            warnings.accept("Failed to remove PID file " + path + ": " + reason(e));
        }
    }

    private static String reason(IOException e) {
        if (e instanceof NoSuchFileException) {
            return "No such file or directory";
        }
        return e instanceof AccessDeniedException ? "Permission denied" : String.valueOf(e.getMessage());
    }
}
