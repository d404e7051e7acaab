package io.russet.server.commands.cluster;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.cluster.Membership;
import io.russet.server.command.Call;
import io.russet.server.command.CommandError;
import io.russet.server.command.Request;
import org.jspecify.annotations.Nullable;

/** The subcommands of DEBUG that disturb the cluster bus. */
public record BusFaults(@Nullable Membership membership) {
    /** {@code CLUSTERLINK KILL TO|FROM|ALL node-id|ALL} */
    public void closeLinks(Call call) {
        Bytes direction = call.arg(3);
        if (!call.arg(2).is("kill")) {
            throw CommandError.subcommandSyntax(call);
        } else if (!direction.is("to") && !direction.is("from") && !direction.is("all")) {
            throw CommandError.of("Unknown direction " + Request.shortExcerpt(direction));
        }
        String id = call.arg(4).is("all") ? null : Subcommands.idAt(call, 4);
        ClusterCommands.require(membership)
                .order(orders -> orders.closeLinks(id, !direction.is("to"), !direction.is("from")));
    }

    public void dropPackets(Call call) {
        int type = (int) call.longAt(2, -1, Character.MAX_VALUE);
        ClusterCommands.require(membership).order(orders -> orders.dropPackets(type));
    }
}
