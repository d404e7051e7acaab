package io.russet.storage.value;

import io.russet.protocol.bytes.Bytes;

/** Sees a collection's elements, each valid only during its call. It must not change that collection. */
@FunctionalInterface
public interface ElementVisitor {
    /** Returns whether to go on. */
    boolean visit(Bytes element);
}
