package io.russet.server.rdb;

import io.russet.protocol.bytes.Bytes;
import java.io.IOException;

/** Takes the content of a file. Each {@link #beginKey} is followed by the key's value and by {@link #endKey}. */
public interface RdbHandler extends ValueHandler {
    /** A field of the header, such as {@code repl-id}. */
    default void headerField(String name, Bytes value) throws IOException {}

    /** The source of a library of functions. */
    default void library(Bytes source) throws IOException {}

    /** The header is reused for the next key. */
    default void beginKey(KeyHeader header) throws IOException {}

    default void endKey() throws IOException {}
}
