package io.russet.server.commands.replication;

import io.russet.server.changes.History;
import io.russet.server.command.Call;
import io.russet.server.command.Command;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declaration;
import io.russet.server.command.Declarations;
import io.russet.server.command.Flag;
import io.russet.server.config.HostAndPort;
import io.russet.server.supervision.Order;
import io.russet.server.supervision.Supervision;

/** SUPERVISE, which Russet's Sentinels send with each ping. */
public final class SuperviseCommands {
    private static final int MAX_NAME_BYTES = 1024;

    /** A longer down-after counts as this, about 35 years, so that sums of times cannot overflow. */
    private static final long MAX_DOWN_AFTER_MS = 1L << 40;

    private final Supervision supervision;

    public SuperviseCommands(Supervision supervision) {
        this.supervision = supervision;
    }

    public void declare(CommandTable table) {
        Declarations group = table.group().container("supervise");
        subcommand(group, "primary", 8)
                .help(
                        "<group> <down-after-ms> <epoch> <confirmed> <lease-clock> <replicas>",
                        "Tells a node that a Sentinel takes it for the primary.")
                .runs(this::asPrimary);
        subcommand(group, "replica", 8)
                .help(
                        "<group> <down-after-ms> <epoch> <history-id> <primary-host> <primary-port>",
                        "Tells a node that a Sentinel takes another for the primary.")
                .runs(this::asReplica);
        subcommand(group, "end", 3)
                .help("<group>", "Ends the supervision, and with it the fence and the guard.")
                .runs(this::end);
    }

    private static Declaration subcommand(Declarations group, String name, int arity) {
        return group.command(name, arity)
                .admin()
                .with(Flag.SKIP_SLOWLOG, Flag.NO_MULTI)
                .also(Command.Context.UNPAUSED);
    }

    private void asPrimary(Call call) {
        obey(
                call,
                new Order.AsPrimary(
                        groupOf(call),
                        downAfterOf(call),
                        epochOf(call),
                        call.longAt(5, 0, 1) == 1,
                        call.longAtLeast(6, -1, "lease-clock must be a reading of this node's clock, or -1"),
                        (int) call.longAt(7, 0, Integer.MAX_VALUE)));
    }

    private void asReplica(Call call) {
        String id = nameAt(call, 5, "history-id");
        if (!id.equals("?") && !History.isId(id)) {
            throw CommandError.of("history-id must be a replication id of 40 characters, or ?");
        }
        String host = nameAt(call, 6, "primary-host");
        int port = (int) call.longAt(7, 0, 65_535);
        obey(
                call,
                new Order.AsReplica(
                        groupOf(call),
                        downAfterOf(call),
                        epochOf(call),
                        id.equals("?") ? null : id,
                        host.equals("?") ? null : new HostAndPort(host, port)));
    }

    private void end(Call call) {
        supervision.end(groupOf(call));
        call.reply().ok();
    }

    private void obey(Call call, Order order) {
        Supervision.Receipt receipt = supervision.obey(call.client(), order);
        call.reply().array(2);
        call.reply().integer(receipt.clockMs());
        call.reply().integer(receipt.stamp());
    }

    private String groupOf(Call call) {
        call.refuseInCluster("SUPERVISE not allowed in cluster mode.");
        String group = nameAt(call, 2, "group");
        String own = supervision.ownGroup();
        if (own != null && !own.equals(group)) {
            throw CommandError.of("this node's sentinel-group is '" + own + "', not '" + group + "'");
        }
        return group;
    }

    private static long downAfterOf(Call call) {
        return Math.min(MAX_DOWN_AFTER_MS, call.longAtLeast(3, 1, "down-after-ms must be a positive integer"));
    }

    private static long epochOf(Call call) {
        return call.longAtLeast(4, 0, "epoch must be an integer, 0 or more");
    }

    private static String nameAt(Call call, int index, String what) {
        if (call.arg(index).length() > MAX_NAME_BYTES) {
            throw CommandError.of(what + " is longer than " + MAX_NAME_BYTES + " bytes");
        }
        return call.arg(index).toString();
    }
}
