package io.russet.server.command;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Declares commands that share their categories, and perhaps a parent. */
public final class Declarations {
    private final CommandTable table;
    private final @Nullable Command parent;
    private final Category[] categories;

    Declarations(CommandTable table, @Nullable Command parent, Category... categories) {
        this.table = table;
        this.parent = parent;
        this.categories = categories;
    }

    /** The arity counts the name, and a subcommand's parent; a negative one is the least. */
    public Declaration command(String name, int arity, KeySpec... keys) {
        return new Declaration(table, parent, name, arity, List.of(keys)).in(categories);
    }

    /** Declares a command that is nothing but its subcommands. */
    public Declarations container(String name) {
        return under(new Declaration(table, null, name, -2, List.of()).runs(call -> {
            throw CommandError.arity(call.command());
        }));
    }

    /** For the subcommands of a command. It gets {@code HELP} by this. */
    public Declarations under(Command container) {
        Declarations subcommands = new Declarations(table, container, categories);
        subcommands.command("help", 2).anyTime().help("", "Shows this list.").runs(call -> help(call, container));
        return subcommands;
    }

    private static void help(Call call, Command container) {
        call.reply().array(1 + 2L * container.subcommands().size());
        call.reply().status(container.name().toUpperCase(Locale.ROOT) + " <subcommand> [<arg> ...]. Subcommands are:");
        for (Command subcommand : container.subcommands()) {
            String[] usage = subcommand.usage().split("\n", -1);
            call.reply().status((subcommand.name().toUpperCase(Locale.ROOT) + " " + usage[0]).strip());
            call.reply().status("    " + usage[1]);
        }
    }
}
