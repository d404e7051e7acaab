package io.russet.server.commands.admin;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.Glob;
import io.russet.server.command.Call;
import io.russet.server.command.Category;
import io.russet.server.command.Command;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declarations;
import io.russet.server.command.Flag;
import io.russet.server.command.KeyUse;
import io.russet.server.command.RequestKeys;
import io.russet.server.command.Tip;
import io.russet.server.commands.common.Replies;
import java.util.List;
import java.util.function.Predicate;

/** COMMAND: the table of commands, as clients read it to route and check their requests. */
public final class CommandCommands {
    private final CommandTable table;

    public CommandCommands(CommandTable table) {
        this.table = table;
    }

    public void declare() {
        Declarations group = table.group(Category.CONNECTION);
        Declarations command = group.under(
                group.command("command", -1).anyTime().tips(Tip.RANDOM_ORDER).runs(this::describeAll));
        command.command("count", 2)
                .anyTime()
                .help("", "Counts the commands.")
                .runs(call -> call.reply().integer(table.listed().size()));
        command.command("info", -2)
                .anyTime()
                .tips(Tip.RANDOM_ORDER)
                .help("[<name> ...]", "Describes the named commands, or all.")
                .runs(this::describe);
        command.command("docs", -2)
                .anyTime()
                .tips(Tip.RANDOM_ORDER)
                .help("[<name> ...]", "Says what the named commands do, or all.")
                .runs(new CommandDocs(table)::run);
        command.command("list", -2)
                .anyTime()
                .tips(Tip.RANDOM_ORDER)
                .help("[FILTERBY (MODULE|ACLCAT|PATTERN) <value>]", "Lists the commands' names.")
                .runs(this::list);
        command.command("getkeys", -3)
                .anyTime()
                .help("<command> [<arg> ...]", "Finds the keys in a request.")
                .runs(call -> keys(call, false));
        command.command("getkeysandflags", -3)
                .anyTime()
                .help("<command> [<arg> ...]", "Finds the keys in a request, and what it does with each.")
                .runs(call -> keys(call, true));
    }

    private void describeAll(Call call) {
        call.reply().array(table.listed().size());
        table.listed().forEach(command -> CommandDescription.write(call.reply(), command));
    }

    private void describe(Call call) {
        if (call.count() == 2) {
            describeAll(call);
            return;
        }
        List<Command> all = table.commandsAndSubcommands();
        call.reply().array(call.count() - 2L);
        for (Bytes name : call.argsFrom(2)) {
            all.stream()
                    .filter(command -> name.is(command.fullName()))
                    .findFirst()
                    .ifPresentOrElse(command -> CommandDescription.write(call.reply(), command), call.reply()::nil);
        }
    }

    private void list(Call call) {
        Predicate<Command> filter = call.count() == 2 ? command -> true : filter(call);
        Replies.array(
                call,
                table.commandsAndSubcommands().stream()
                        .filter(filter)
                        .map(command -> Bytes.latin1(command.fullName()))
                        .toList());
    }

    private static Predicate<Command> filter(Call call) {
        if (call.count() != 5 || !call.arg(2).is("filterby")) {
            throw CommandError.syntax();
        }
        Bytes value = call.arg(4);
        if (call.arg(3).is("module")) {
            return command -> false;
        }
        return call.choiceAt(3, "aclcat", "pattern")
                ? command ->
                        command.categories().stream().anyMatch(category -> value.is(CommandDescription.word(category)))
                : command -> Glob.matchesIgnoringCase(value, Bytes.latin1(command.fullName()));
    }

    private void keys(Call call, boolean withFlags) {
        List<RequestKeys.Key> keys = find(call.argsFrom(2));
        call.reply().array(keys.size());
        for (RequestKeys.Key key : keys) {
            if (withFlags) {
                call.reply().array(2);
            }
            call.reply().bulk(key.name());
            if (withFlags) {
                CommandDescription.statusSet(call.reply(), key.use().flags());
            }
        }
    }

    private List<RequestKeys.Key> find(List<Bytes> request) {
        Command command = table.resolve(request);
        if (command == null) {
            throw CommandError.of("Invalid command specified");
        }
        if (command.keys().stream().allMatch(spec -> spec.use() == KeyUse.ROUTE)) {
            throw CommandError.of("The command has no key arguments");
        }
        if (!command.accepts(request.size())) {
            throw CommandError.of("Invalid number of arguments specified for command");
        }
        List<RequestKeys.Key> keys = RequestKeys.find(command, request);
        if (keys == null && command.has(Flag.NO_MANDATORY_KEYS)) {
            return List.of();
        }
        if (keys == null) {
            throw CommandError.of("Invalid arguments specified for command");
        }
        return keys;
    }
}
