package io.russet.server.command;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.stats.CommandStats;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** All that is known of a command, from its one {@link Declaration}. */
public final class Command {
    /** Where a command may run beyond what its flags say. */
    public enum Context {
        /** Runs at once inside {@code MULTI} instead of being queued. */
        UNQUEUED,
        /** Is allowed to a RESP2 client that has subscriptions. */
        SUBSCRIBED,
        /** Goes to replicas, though it changes no data. */
        REPLICATED,
        /** Runs even while {@code CLIENT PAUSE ALL} holds back every other command. */
        UNPAUSED,
        /** Needs {@code enable-debug-command}. */
        DEBUGGING,
        /** May run for so long that other clients must be answered meanwhile. */
        LONG
    }

    /** What decides whether a request is refused or has to wait. */
    public record Traits(boolean writes, boolean grows, boolean replicates, boolean allowsStale) {}

    private final String name;
    private final String fullName;
    private final int arity;
    private final int flags;
    private final Set<Category> categories;
    private final Set<Context> contexts;
    private final List<KeySpec> keys;
    private final KeySpec.@Nullable Range leadingKeys;
    private final List<Tip> tips;
    private final String usage;
    private final Handler handler;
    private final Traits traits;
    private final @Nullable Function<List<Bytes>, @Nullable Traits> requestTraits;
    private final List<Command> subcommands = new ArrayList<>();
    private final CommandStats stats = new CommandStats();
    private final String rootName;
    private @Nullable String alias;

    Command(Declaration declaration, Handler handler) {
        this.handler = handler;
        name = declaration.name;
        fullName = declaration.parent == null ? name : declaration.parent.name + "|" + name;
        rootName = declaration.parent == null ? name : declaration.parent.name;
        arity = declaration.arity;
        keys = declaration.keys;
        tips = List.copyOf(declaration.tips);
        usage = declaration.usage;
        contexts = EnumSet.copyOf(declaration.contexts);
        categories = declaration.allCategories();
        leadingKeys = merge(keys);
        requestTraits = declaration.requestTraits;
        int bits = 0;
        for (Flag flag : declaration.flags) {
            bits |= flag.bit();
        }
        flags = bits;
        traits = new Traits(has(Flag.WRITE), has(Flag.DENYOOM), isReplicated(), has(Flag.STALE));
    }

    /** In lower case; for a subcommand, without its parent's. */
    public String name() {
        return name;
    }

    /** Like {@code config|get}. */
    public String fullName() {
        return fullName;
    }

    /** For a subcommand, its parent's name. */
    public String rootName() {
        return rootName;
    }

    /** What clients must call it or its parent under {@code rename-command}: empty if they cannot, and null if nothing has changed. */
    public @Nullable String alias() {
        return alias;
    }

    void setAlias(String newAlias) {
        alias = newAlias;
        subcommands.forEach(subcommand -> subcommand.setAlias(newAlias));
    }

    /** The number of arguments with the name, or if negative the least. */
    public int arity() {
        return arity;
    }

    public boolean accepts(int argumentCount) {
        return arity < 0 ? argumentCount >= -arity : argumentCount == arity;
    }

    public boolean has(Flag flag) {
        return (flags & flag.bit()) != 0;
    }

    public boolean mayRunLong() {
        return runsIn(Context.LONG);
    }

    /** What a request with the right number of arguments is admitted as. */
    public Traits traits(List<Bytes> request) {
        Traits stated = requestTraits == null ? null : requestTraits.apply(request);
        return stated == null ? traits : stated;
    }

    /** Whether it may add to the change stream. */
    public boolean isReplicated() {
        return has(Flag.WRITE) || runsIn(Context.REPLICATED);
    }

    public boolean runsIn(Context context) {
        return contexts.contains(context);
    }

    public Set<Category> categories() {
        return categories;
    }

    public List<KeySpec> keys() {
        return keys;
    }

    /** The keys at fixed places, as one range. */
    public KeySpec.@Nullable Range leadingKeys() {
        return leadingKeys;
    }

    public List<Tip> tips() {
        return tips;
    }

    /** A subcommand's arguments and purpose, on two lines. */
    public String usage() {
        return usage;
    }

    public Handler handler() {
        return handler;
    }

    public List<Command> subcommands() {
        return subcommands;
    }

    public CommandStats stats() {
        return stats;
    }

    /** Ranges are declared in order and without gaps, so they run from the start of the first to the end of the last. */
    private static KeySpec.@Nullable Range merge(List<KeySpec> keys) {
        KeySpec.Range merged = null;
        for (KeySpec spec : keys) {
            if (spec instanceof KeySpec.Range range) {
                int first = merged == null ? range.first() : merged.first();
                int last = range.last() < 0 ? range.last() : range.first() + range.last() - first;
                merged = new KeySpec.Range(range.use(), first, last, range.step());
            }
        }
        return merged;
    }
}
