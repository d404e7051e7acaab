package io.russet.protocol.acl;

/** A rule that cannot be applied. The message is Redis's, and never holds a password. */
public final class AclException extends RuntimeException {
    public AclException(String message) {
        super(message, null, false, false);
    }

    static AclException syntax() {
        return new AclException("Syntax error");
    }
}
