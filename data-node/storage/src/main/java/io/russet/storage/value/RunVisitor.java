package io.russet.storage.value;

import io.russet.protocol.bytes.Bytes;

/** Sees a list as runs of elements in the format of Redis's listpack, without its header and end mark. */
@FunctionalInterface
public interface RunVisitor {
    /** The bytes are valid only during the call. */
    void visit(Bytes elements, int count);
}
