package io.russet.server.stats;

/** What one command has cost. Belongs to the command thread. */
public final class CommandStats {
    public long calls;
    public long nanos;

    /** Refused before it ran. */
    public long rejected;

    /** Ran and answered with an error. */
    public long failed;

    public boolean isUsed() {
        return calls + rejected + failed > 0;
    }

    public void reset() {
        calls = 0;
        nanos = 0;
        rejected = 0;
        failed = 0;
    }
}
