package io.russet.server.command;

import io.russet.protocol.bytes.Bytes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A command being declared. Whether it reads or writes follows from its keys, and most categories from its flags. */
public final class Declaration {
    final @Nullable Command parent;
    final String name;
    final int arity;
    final List<KeySpec> keys;
    final Set<Flag> flags = EnumSet.noneOf(Flag.class);
    final Set<Command.Context> contexts = EnumSet.noneOf(Command.Context.class);
    final List<Tip> tips = new ArrayList<>();
    String usage = "";

    @Nullable
    Function<List<Bytes>, Command.@Nullable Traits> requestTraits;

    private final CommandTable table;
    private final Set<Category> categories = EnumSet.noneOf(Category.class);

    Declaration(CommandTable table, @Nullable Command parent, String name, int arity, List<KeySpec> keys) {
        this.table = table;
        this.parent = parent;
        this.name = name;
        this.arity = arity;
        this.keys = keys;
        for (KeySpec spec : keys) {
            if (spec.use() != KeyUse.ROUTE) {
                flags.add(spec.use().changes() ? Flag.WRITE : Flag.READONLY);
            }
            if (!(spec instanceof KeySpec.Range)) {
                flags.add(Flag.MOVABLEKEYS);
            }
        }
        if (flags.contains(Flag.WRITE)) {
            flags.remove(Flag.READONLY);
        }
    }

    public Declaration with(Flag... more) {
        Collections.addAll(flags, more);
        return this;
    }

    public Declaration without(Flag flag) {
        flags.remove(flag);
        return this;
    }

    public Declaration grows() {
        return with(Flag.DENYOOM);
    }

    public Declaration fast() {
        return with(Flag.FAST);
    }

    public Declaration blocks() {
        return with(Flag.BLOCKING);
    }

    /** Needs no data, so it works while that is loading or stale. */
    public Declaration anyTime() {
        return with(Flag.LOADING, Flag.STALE);
    }

    /** Is about the connection, so it works at any time but never in a script. */
    public Declaration session() {
        return anyTime().with(Flag.NOSCRIPT);
    }

    public Declaration admin() {
        return session().with(Flag.ADMIN);
    }

    public Declaration in(Category... more) {
        Collections.addAll(categories, more);
        return this;
    }

    public Declaration also(Command.Context... more) {
        Collections.addAll(contexts, more);
        return this;
    }

    /** For a command whose flags do not tell what a request does. Where the finder gives null, they count. */
    public Declaration traitsFrom(Function<List<Bytes>, Command.@Nullable Traits> finder) {
        requestTraits = finder;
        return this;
    }

    public Declaration tips(Tip... more) {
        Collections.addAll(tips, more);
        return this;
    }

    /** What {@code HELP} says of a subcommand. */
    public Declaration help(String arguments, String purpose) {
        usage = arguments + "\n" + purpose;
        return this;
    }

    public Command runs(Handler handler) {
        Command command = new Command(this, handler);
        table.add(parent, command);
        return command;
    }

    Set<Category> allCategories() {
        Set<Category> all = EnumSet.copyOf(categories);
        all.add(flags.contains(Flag.FAST) ? Category.FAST : Category.SLOW);
        for (Flag flag : flags) {
            switch (flag) {
                case WRITE -> all.add(Category.WRITE);
                case READONLY -> {
                    // Permission to read does not include running scripts.
                    if (!categories.contains(Category.SCRIPTING)) {
                        all.add(Category.READ);
                    }
                }
                case ADMIN -> Collections.addAll(all, Category.ADMIN, Category.DANGEROUS);
                case PUBSUB -> all.add(Category.PUBSUB);
                case BLOCKING -> all.add(Category.BLOCKING);
                default -> {}
            }
        }
        return all;
    }
}
