package io.russet.server.rdb;

/** A value is damaged. Whoever catches this knows where in the file it lies. */
public final class BadValueException extends RuntimeException {
    private final String reason;

    BadValueException(String reason) {
        super(reason, null, false, false);
        this.reason = reason;
    }

    public String reason() {
        return reason;
    }
}
