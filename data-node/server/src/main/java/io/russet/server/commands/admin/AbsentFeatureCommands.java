package io.russet.server.commands.admin;

import io.russet.server.command.Category;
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
        Handler noCluster = refusal("This instance has cluster support disabled");
        Declarations connection = table.group(Category.CONNECTION);
        connection.command("asking", 1).fast().runs(noCluster);
        connection.command("readonly", 1).anyTime().fast().runs(noCluster);
        connection.command("readwrite", 1).anyTime().fast().runs(noCluster);
        table.group().command("cluster", -2).with(Flag.NOSCRIPT).runs(noCluster);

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
