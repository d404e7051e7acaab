package io.russet.server.commands.common;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.value.ElementVisitor;

/** Counts the elements that it is shown, up to a limit. A limit of 0 is none. */
public final class Counter implements ElementVisitor {
    private final long limit;
    private long count;

    public Counter(long limit) {
        this.limit = limit;
    }

    public long count() {
        return count;
    }

    @Override
    public boolean visit(Bytes element) {
        return ++count != limit;
    }
}
