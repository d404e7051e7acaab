package io.russet.server.commands.cluster;

import io.russet.server.client.Client;
import io.russet.server.cluster.Membership;
import io.russet.server.command.Call;
import io.russet.server.command.Category;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declarations;
import io.russet.server.command.Handler;
import io.russet.server.command.Suspension;
import io.russet.server.config.Config;
import io.russet.server.gossip.Orders;
import io.russet.server.migration.Migrations;
import io.russet.server.system.Clock;
import io.russet.server.system.Scheduler;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** ASKING, READONLY and READWRITE, and the entry to all of CLUSTER. */
public final class ClusterCommands {
    private ClusterCommands() {}

    /** The membership and the migrations are null outside cluster mode. */
    public static void declare(
            CommandTable table,
            @Nullable Membership membership,
            @Nullable Migrations migrations,
            Config config,
            Clock clock,
            Scheduler scheduler) {
        Subcommands cluster = new Subcommands(table, membership);
        MemberCommands.declare(cluster);
        SlotCommands.declare(cluster);
        SlotKeyCommands.declare(cluster);
        new ShapeCommands(config).declare(cluster);
        new MigrationCommands(migrations).declare(cluster);
        new SlotLoadCommand(clock, scheduler).declare(cluster);
        Declarations connection = table.group(Category.CONNECTION);
        connection.command("asking", 1).fast().runs(session(cluster, client -> client.askingFor = 2));
        connection
                .command("readonly", 1)
                .anyTime()
                .fast()
                .runs(session(cluster, client -> client.readsFromReplica = true));
        connection
                .command("readwrite", 1)
                .anyTime()
                .fast()
                .runs(session(cluster, client -> client.readsFromReplica = false));
    }

    /** Throws the error that cluster commands get outside cluster mode. */
    public static Membership require(@Nullable Membership membership) {
        if (membership == null) {
            throw CommandError.unsupported("This instance has cluster support disabled");
        }
        return membership;
    }

    /** Carries out the order, and answers OK once it is on disk. */
    static void order(Call call, Membership membership, Consumer<Orders> order) {
        refuseInScript(call);
        membership.order(order);
        answerWhenSaved(call, membership, "OK");
    }

    /** A script must see one topology throughout. */
    static void refuseInScript(Call call) {
        if (call.isInScript()) {
            throw CommandError.of("This Redis command is not allowed from script");
        }
    }

    /** In a transaction it cannot wait. */
    static void answerWhenSaved(Call call, Membership membership, String status) {
        refuseInScript(call);
        if (call.isNested()) {
            membership.afterSave(failure -> {});
            call.reply().status(status);
            return;
        }
        Suspension suspension = call.suspend();
        membership.afterSave(failure -> suspension.resume(rest -> {
            if (failure != null) {
                throw CommandError.of("error saving the cluster node config: " + failure);
            }
            rest.reply().status(status);
        }));
    }

    private static Handler session(Subcommands cluster, Consumer<Client> change) {
        return cluster.with((call, membership) -> {
            change.accept(call.client());
            call.reply().ok();
        });
    }
}
