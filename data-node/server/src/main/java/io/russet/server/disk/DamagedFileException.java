package io.russet.server.disk;

import java.io.IOException;

/** A file or payload cannot be loaded, as it is damaged or holds what this version does not support. */
public final class DamagedFileException extends IOException {
    public DamagedFileException(long offset, String reason) {
        super("at offset " + offset + ": " + reason);
    }
}
