package io.russet.server.rdb;

import io.russet.protocol.bytes.Bytes;
import java.io.IOException;
import java.util.List;

/** The libraries of functions, as files and snapshots need them. It belongs to the command thread. */
public interface LibraryStore {
    List<Bytes> sources();

    /** Loads the libraries apart, and returns what puts them in the place of all others. */
    Runnable stage(List<Bytes> sources) throws IOException;

    void clear();
}
