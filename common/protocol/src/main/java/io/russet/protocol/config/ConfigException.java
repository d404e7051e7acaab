package io.russet.protocol.config;

/** A setting was refused. The message is one line for the user, and never holds a password. */
public final class ConfigException extends RuntimeException {
    public ConfigException(String message) {
        super(message);
    }

    public ConfigException(String message, Throwable cause) {
        super(message, cause);
    }
}
