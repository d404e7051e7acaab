package io.russet.server.system;

import java.util.concurrent.atomic.AtomicLong;

/** A number of bytes that several threads draw on. */
public final class Allowance {
    private final long limit;
    private final AtomicLong taken = new AtomicLong();

    public Allowance(long limit) {
        this.limit = limit;
    }

    /** Takes so many bytes if they are left, or regardless. A negative number gives some back, and always succeeds. */
    public boolean take(long bytes, boolean evenIfOver) {
        if (taken.addAndGet(bytes) > limit && bytes > 0 && !evenIfOver) {
            taken.addAndGet(-bytes);
            return false;
        }
        return true;
    }

    public void giveBack(long bytes) {
        taken.addAndGet(-bytes);
    }
}
