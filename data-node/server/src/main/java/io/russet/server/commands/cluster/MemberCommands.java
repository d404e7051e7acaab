package io.russet.server.commands.cluster;

import static io.russet.server.commands.cluster.ClusterCommands.answerWhenSaved;
import static io.russet.server.commands.cluster.ClusterCommands.order;
import static io.russet.server.commands.cluster.ClusterCommands.refuseInScript;
import static io.russet.server.commands.cluster.Subcommands.idAt;

import io.netty.util.NetUtil;
import io.russet.server.bus.Endpoint;
import io.russet.server.cluster.Membership;
import io.russet.server.command.Call;
import io.russet.server.command.CommandError;
import io.russet.server.command.Flag;
import io.russet.server.command.Tip;
import io.russet.server.gossip.Orders;
import java.net.InetAddress;

/** The subcommands of CLUSTER that change who belongs, who follows whom, and the epochs. */
final class MemberCommands {
    private MemberCommands() {}

    static void declare(Subcommands cluster) {
        cluster.change("meet", -4, "<ip> <port> [<bus-port>]", "Joins this node and that one in one cluster.")
                .runs(cluster.with(MemberCommands::meet));
        cluster.change("forget", 3, "<node-id>", "Removes a node, and ignores news of it for a minute.")
                .runs(cluster.with((call, node) -> order(call, node, orders -> orders.forget(idAt(call, 2)))));
        cluster.change("replicate", 3, "<node-id>", "Makes this node a replica of that primary.")
                .runs(cluster.with((call, node) -> order(
                        call,
                        node,
                        orders -> orders.replicate(idAt(call, 2), call.db().size() > 0))));
        cluster.change("failover", -2, "[FORCE|TAKEOVER]", "Makes this replica the primary of its shard.")
                .runs(cluster.with(MemberCommands::failOver));
        cluster.query(
                        "reset",
                        -2,
                        "[HARD|SOFT]",
                        "Leaves the cluster. A replica drops its data, and with HARD the node gets a new id.")
                .with(Flag.ADMIN, Flag.NOSCRIPT)
                .runs(cluster.with(MemberCommands::reset));
        cluster.change("bumpepoch", 2, "", "Gives this node the latest epoch, without a vote.")
                .tips(Tip.RANDOM_OUTPUT)
                .runs(cluster.with((call, node) -> {
                    refuseInScript(call);
                    answerWhenSaved(call, node, node.ask(Orders::bumpEpoch));
                }));
        cluster.change("set-config-epoch", 3, "<epoch>", "Gives a new node its first epoch.")
                .runs(cluster.with((call, node) -> order(call, node, orders -> orders.setConfigEpoch(call.longAt(2)))));
        cluster.change("saveconfig", 2, "", "Writes the cluster-config-file now.")
                .runs(cluster.with((call, node) -> answerWhenSaved(call, node, "OK")));
        cluster.query("count-failure-reports", 3, "<node-id>", "Counts the primaries that cannot reach a node.")
                .with(Flag.ADMIN)
                .tips(Tip.RANDOM_OUTPUT)
                .runs(cluster.with((call, node) -> {
                    refuseInScript(call);
                    int reports = node.ask(orders -> orders.countFailureReports(idAt(call, 2)));
                    call.reply().integer(reports);
                }));
    }

    private static void meet(Call call, Membership node) {
        if (call.count() > 5) {
            throw CommandError.subcommandSyntax(call);
        }
        long port = call.longAt(3, "Invalid base port specified: " + idAt(call, 3));
        long busPort = call.count() == 5
                ? call.longAt(4, "Invalid bus port specified: " + idAt(call, 4))
                : port + Endpoint.BUS_PORT_OFFSET;
        InetAddress ip = NetUtil.createInetAddressFromIpAddressString(idAt(call, 2));
        if (ip == null || port <= 0 || busPort <= 0 || Math.max(port, busPort) > Endpoint.MAX_PORT) {
            throw CommandError.of("Invalid node address specified: " + idAt(call, 2) + ":" + idAt(call, 3));
        }
        boolean tls = node.router().givesTlsPorts(call.client());
        refuseInScript(call);
        node.order(orders -> orders.meet(Endpoint.of(NetUtil.toAddressString(ip), (int) port, 0, (int) busPort, tls)));
        call.reply().ok();
    }

    private static void failOver(Call call, Membership node) {
        if (call.count() > 3) {
            throw CommandError.subcommandSyntax(call);
        }
        Orders.Failover way = call.count() == 2
                ? Orders.Failover.LOSSLESS
                : call.choiceAt(2, "force", "takeover") ? Orders.Failover.FORCE : Orders.Failover.TAKEOVER;
        order(call, node, orders -> orders.failOver(way));
    }

    private static void reset(Call call, Membership node) {
        if (call.count() > 3) {
            throw CommandError.subcommandSyntax(call);
        }
        boolean hard = call.count() == 3 && call.choiceAt(2, "hard", "soft");
        if (node.router().topology().primary() == null && call.db().size() > 0) {
            throw CommandError.of("CLUSTER RESET can't be called with master nodes containing keys");
        }
        order(call, node, orders -> orders.reset(hard));
        if (call.db().size() > 0) {
            call.db().flush(true);
            call.replicateAs("FLUSHALL");
        }
    }
}
