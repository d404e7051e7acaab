package io.russet.protocol.acl;

/** The commands and categories that rules may name. All names are in lower case, and a subcommand's is like {@code config|get}. */
public interface Vocabulary {
    boolean isCommand(String name);

    boolean hasSubcommands(String name);

    boolean isCategory(String name);

    boolean isIn(String command, String category);

    /** For new users and selectors: {@code acl-pubsub-default}. */
    boolean grantsAllChannels();
}
