package io.russet.server.access;

/** Whether a caller from outside RESP, such as over HTTP, may do what a command does. */
public enum Verdict {
    ALLOWED,
    /** There is no password, and the caller is not on loopback. */
    PROTECTED_MODE,
    /** The user and password are missing or wrong. */
    NOT_SIGNED_IN,
    FORBIDDEN
}
