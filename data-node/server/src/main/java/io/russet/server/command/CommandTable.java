package io.russet.server.command;

import io.russet.protocol.bytes.Bytes;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One node's commands, found by name in any letter case without allocating. */
public final class CommandTable {
    private static final int SLOTS = 2048;
    private static final int MAX_NAME_BYTES = 32;

    private final @Nullable Command[] slots = new Command[SLOTS];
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

    public @Nullable Command find(Bytes name) {
        if (name.length() > MAX_NAME_BYTES) {
            return null;
        }
        for (int i = slotOf(name); ; i = (i + 1) % SLOTS) {
            Command command = slots[i];
            if (command == null || name.is(command.name())) {
                return command;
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
        if (parent != null) {
            parent.subcommands().add(command);
            return;
        }
        Bytes name = Bytes.latin1(command.name());
        if (find(name) != null) {
            throw new IllegalStateException(command.name() + " is declared twice");
        }
        int i = slotOf(name);
        while (slots[i] != null) {
            i = (i + 1) % SLOTS;
        }
        slots[i] = command;
        commands.add(command);
    }

    private static int slotOf(Bytes name) {
        int hash = 0;
        for (int i = 0; i < name.length(); i++) {
            hash = hash * 31 + (name.at(i) | 0x20);
        }
        return hash & (SLOTS - 1);
    }
}
