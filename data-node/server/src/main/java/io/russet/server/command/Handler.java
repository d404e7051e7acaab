package io.russet.server.command;

/** Parses, asks the data, and replies. It finds its errors before it changes anything. */
@FunctionalInterface
public interface Handler {
    void run(Call call);
}
