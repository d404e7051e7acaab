package io.russet.server.commands.admin;

import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declarations;
import io.russet.server.command.Flag;
import io.russet.server.command.Handler;
import io.russet.server.command.Tip;
import java.util.List;

/** The commands of features that the node does not have. Each says so, or gives the answer that is true without them. */
public final class AbsentFeatureCommands {
    private AbsentFeatureCommands() {}

    public static void declare(CommandTable table) {
        Declarations module = table.group().container("module");
        module.command("list", 2)
                .with(Flag.ADMIN, Flag.NOSCRIPT)
                .tips(Tip.RANDOM_ORDER)
                .help("", "Lists the loaded modules, which are none.")
                .runs(call -> call.reply().array(0));
        for (String name : List.of("load", "loadex", "unload")) {
            module.command(name, name.equals("unload") ? 3 : -3)
                    .with(Flag.ADMIN, Flag.NOSCRIPT, Flag.NO_ASYNC_LOADING)
                    .help("<module>", "Fails, as Russet cannot load Redis modules.")
                    .runs(refusal("Russet cannot load Redis modules"));
        }
    }

    private static Handler refusal(String reason) {
        return call -> {
            throw CommandError.unsupported(reason);
        };
    }
}
