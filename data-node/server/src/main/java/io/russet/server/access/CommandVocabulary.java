package io.russet.server.access;

import io.russet.protocol.acl.Vocabulary;
import io.russet.server.command.Category;
import io.russet.server.command.Command;
import io.russet.server.command.CommandTable;
import io.russet.server.config.Config;
import io.russet.server.config.SecurityDirectives;

/** Tells the rule language of this node's commands. */
record CommandVocabulary(CommandTable table, Config config) implements Vocabulary {
    @Override
    public boolean isCommand(String name) {
        return table.byFullName(name) != null;
    }

    @Override
    public boolean hasSubcommands(String name) {
        Command command = table.byFullName(name);
        return command != null && !command.subcommands().isEmpty();
    }

    @Override
    public boolean isCategory(String name) {
        return Category.named(name) != null;
    }

    @Override
    public boolean isIn(String name, String category) {
        Command command = table.byFullName(name);
        return command != null && command.categories().contains(Category.named(category));
    }

    @Override
    public boolean grantsAllChannels() {
        return config.get(SecurityDirectives.ACL_PUBSUB_DEFAULT).equals("allchannels");
    }
}
