package io.russet.server.disk;

import io.russet.server.log.Log;
import io.russet.server.system.Workers;

/** All that a part needs to work with files. */
public record Io(Disk disk, Workers workers, Pages pages, FileClaims claims, Log log) implements AutoCloseable {
    /** The command thread must have ended. */
    @Override
    public void close() {
        workers.close();
        pages.close();
        claims.close();
    }
}
