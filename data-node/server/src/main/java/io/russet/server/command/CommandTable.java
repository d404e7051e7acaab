package io.russet.server.command;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.config.ConfigException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One node's commands, found by name in any letter case without allocating. */
public final class CommandTable {
    private static final int SLOTS = 2048;

    private final @Nullable Command[] slots = new Command[SLOTS];
    private final @Nullable String[] names = new String[SLOTS];
    private final Map<String, Command> byFullName = new HashMap<>();
    private int longestName;
    private final List<Command> commands = new ArrayList<>();

    public Declarations group(Category... categories) {
        return new Declarations(this, null, categories);
    }

    /** Without subcommands, in the order of declaration. */
    public List<Command> commands() {
        return commands;
    }

    public List<Command> commandsAndSubcommands() {
        List<Command> all = new ArrayList<>();
        for (Command command : commands) {
            all.add(command);
            all.addAll(command.subcommands());
        }
        return all;
    }

    /** Those that {@code rename-command} has not turned off. */
    public List<Command> listed() {
        return commands.stream().filter(command -> !"".equals(command.alias())).toList();
    }

    public @Nullable Command byFullName(String name) {
        return byFullName.get(name);
    }

    /** Applies a line of {@code rename-command}. The old name is still found, as logs and replicas use it. */
    public void rename(List<String> words) {
        Command command = byFullName.get(words.get(0).toLowerCase(Locale.ROOT));
        if (words.size() != 2 || command == null || !commands.contains(command) || command.alias() != null) {
            throw new ConfigException("rename-command: expected the name of a command, once, and its new name or \"\"");
        }
        Bytes alias = Bytes.latin1(words.get(1));
        if (find(alias) != null) {
            throw new ConfigException("rename-command " + command.name() + ": the new name is that of another command");
        }
        StringBuilder lower = new StringBuilder();
        for (int i = 0; i < alias.length(); i++) {
            lower.append((char) (Bytes.lowerCase(alias.at(i)) & 0xff));
        }
        command.setAlias(lower.toString());
        if (!alias.isEmpty()) {
            enter(lower.toString(), command);
        }
    }

    /** Forgets all other commands and subcommands. */
    public void retain(Predicate<Command> kept) {
        commands.removeIf(kept.negate());
        commands.forEach(command -> command.subcommands().removeIf(kept.negate()));
        byFullName.values().removeIf(kept.negate());
        Arrays.fill(slots, null);
        Arrays.fill(names, null);
        commands.forEach(command -> enter(command.name(), command));
    }

    /** By its own name or its alias. */
    public @Nullable Command find(Bytes name) {
        if (name.length() > longestName) {
            return null;
        }
        for (int i = slotOf(name); ; i = (i + 1) % SLOTS) {
            String known = names[i];
            if (known == null || name.is(known)) {
                return slots[i];
            }
        }
    }

    /** The command or subcommand that a request names. */
    public @Nullable Command resolve(List<Bytes> request) {
        return subcommandOr(find(request.get(0)), request);
    }

    /** Goes on from what {@link #find} gave for the request's first word. */
    public static @Nullable Command subcommandOr(@Nullable Command command, List<Bytes> request) {
        if (command == null || command.subcommands().isEmpty() || request.size() == 1) {
            return command;
        }
        for (Command subcommand : command.subcommands()) {
            if (request.get(1).is(subcommand.name())) {
                return subcommand;
            }
        }
        return null;
    }

    void add(@Nullable Command parent, Command command) {
        byFullName.put(command.fullName(), command);
        if (parent != null) {
            parent.subcommands().add(command);
            return;
        }
        Bytes name = Bytes.latin1(command.name());
        if (find(name) != null) {
            throw new IllegalStateException(command.name() + " is declared twice");
        }
        enter(command.name(), command);
        commands.add(command);
    }

    private void enter(String name, Command command) {
        int i = slotOf(Bytes.latin1(name));
        while (slots[i] != null) {
            i = (i + 1) % SLOTS;
        }
        slots[i] = command;
        names[i] = name;
        longestName = Math.max(longestName, name.length());
    }

    private static int slotOf(Bytes name) {
        int hash = 0;
        for (int i = 0; i < name.length(); i++) {
            hash = hash * 31 + (name.at(i) | 0x20);
        }
        return hash & (SLOTS - 1);
    }
}
