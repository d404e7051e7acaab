package io.russet.storage.value;

/** The key holds another type than the command works on. */
public final class WrongTypeException extends RuntimeException {
    public WrongTypeException() {
        super("Operation against a key holding the wrong kind of value", null, false, false);
    }
}
