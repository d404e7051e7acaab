package io.russet.server.disk;

import io.russet.protocol.config.ConfigException;
import io.russet.storage.memory.StorageFullException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.UnknownHostException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;

/** Failures in words for a log line or a reply. */
public final class Reasons {
    private Reasons() {}

    /** Names the file, unless the failure does. */
    public static String inFile(Path file, Exception failure) {
        return failure instanceof FileSystemException
                ? of(failure)
                : file + (failure instanceof DamagedFileException ? " " : ": ") + of(failure);
    }

    public static String of(Throwable failure) {
        if (failure instanceof AccessDeniedException denied) {
            return denied.getFile() + ": Permission denied";
        } else if (failure instanceof NoSuchFileException missing) {
            return missing.getFile() + ": No such file or directory";
        } else if (failure instanceof FileAlreadyExistsException taken) {
            return taken.getFile() + ": File exists";
        } else if (failure instanceof UnknownHostException) {
            return "cannot resolve " + failure.getMessage();
        } else if (failure instanceof OutOfMemoryError || failure instanceof StorageFullException) {
            return "the node's memory is full";
        } else if (failure instanceof UncheckedIOException wrapper) {
            return of(Objects.requireNonNull(wrapper.getCause()));
        }
        return (failure instanceof IOException || failure instanceof ConfigException) && failure.getMessage() != null
                ? failure.getMessage()
                : failure.toString();
    }
}
