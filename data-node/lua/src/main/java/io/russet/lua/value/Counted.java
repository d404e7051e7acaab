package io.russet.lua.value;

/** Something whose memory a {@link Census} counts. */
public abstract class Counted {
    /** The mark of what no state owns, and no census touches. */
    static final int SHARED = -1;

    /** The last census that reached it. */
    int mark;

    /** Shows the census all that it refers to, and returns its own size in bytes. */
    protected abstract long count(Census census);
}
