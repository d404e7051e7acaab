package io.russet.server.commands.admin;

import io.russet.protocol.resp.ReplyWriter;
import io.russet.server.command.Call;
import io.russet.server.command.Command;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Request;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;

/** {@code COMMAND DOCS}. A subcommand is described where it is declared, and any other command in {@code docs.txt}. */
final class CommandDocs {
    /** Russet's own version. Without one, the help of redis-cli 7.0 prints "(null)". */
    private static final String FIRST_RELEASE = "0.1.0";

    private final CommandTable table;
    private final Map<String, Entry> entries = new HashMap<>();

    private record Entry(String group, String synopsis, String summary) {}

    CommandDocs(CommandTable table) {
        this.table = table;
    }

    void run(Call call) {
        if (entries.isEmpty()) {
            read();
        }
        List<Command> commands = call.count() == 2
                ? table.listed()
                : call.argsFrom(2).stream()
                        .map(name -> table.byFullName(Request.shortExcerpt(name).toLowerCase(Locale.ROOT)))
                        .filter(Objects::nonNull)
                        .distinct()
                        .toList();
        write(call.reply(), commands);
    }

    private void write(ReplyWriter reply, List<Command> commands) {
        reply.map(commands.size());
        for (Command command : commands) {
            Entry root = Objects.requireNonNull(entries.get(command.rootName()), command.rootName());
            String[] usage = command.usage().split("\n", -1);
            Entry entry = usage.length == 2 ? new Entry(root.group, usage[0], usage[1]) : root;
            List<Synopsis.Argument> arguments = Synopsis.parse(entry.synopsis);
            reply.bulk(command.fullName());
            reply.map(
                    3L + (arguments.isEmpty() ? 0 : 1) + (command.subcommands().isEmpty() ? 0 : 1));
            List.of("summary", entry.summary, "since", FIRST_RELEASE, "group", entry.group)
                    .forEach(reply::bulk);
            writeArguments(reply, arguments);
            if (!command.subcommands().isEmpty()) {
                reply.bulk("subcommands");
                write(reply, command.subcommands());
            }
        }
    }

    private static void writeArguments(ReplyWriter reply, List<Synopsis.Argument> arguments) {
        if (arguments.isEmpty()) {
            return;
        }
        reply.bulk("arguments");
        reply.array(arguments.size());
        for (Synopsis.Argument argument : arguments) {
            List<String> flags = argument.flags();
            reply.map(2L
                    + (argument.token().isEmpty() ? 0 : 1)
                    + (flags.isEmpty() ? 0 : 1)
                    + (argument.parts().isEmpty() ? 0 : 1));
            List.of("name", argument.name(), "type", argument.type()).forEach(reply::bulk);
            if (!argument.token().isEmpty()) {
                List.of("token", argument.token()).forEach(reply::bulk);
            }
            if (!flags.isEmpty()) {
                reply.bulk("flags");
                CommandDescription.statusSet(reply, flags);
            }
            writeArguments(reply, argument.parts());
        }
    }

    private void read() {
        try (InputStream in = Objects.requireNonNull(CommandDocs.class.getResourceAsStream("docs.txt"))) {
            String group = "";
            for (String line : new String(in.readAllBytes(), StandardCharsets.US_ASCII)
                    .lines()
                    .toList()) {
                if (line.startsWith("== ")) {
                    group = line.substring("== ".length());
                } else if (!line.isBlank() && !line.startsWith("#")) {
                    String[] halves = line.split(" :: ", 2);
                    String[] words = (halves[0] + " ").split(" ", 2);
                    entries.put(words[0], new Entry(group, words[1], halves[1]));
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
