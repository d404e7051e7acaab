package io.russet.server.commands.cluster;

import io.russet.protocol.bytes.HashSlot;
import io.russet.protocol.bytes.SlotSet;
import io.russet.protocol.number.Integers;
import io.russet.server.cluster.Membership;
import io.russet.server.command.Call;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declaration;
import io.russet.server.command.Declarations;
import io.russet.server.command.Flag;
import io.russet.server.command.Handler;
import io.russet.server.command.Request;
import org.jspecify.annotations.Nullable;

/** Declares the commands of cluster mode. Outside it they are there too, and say so. */
final class Subcommands {
    private final Declarations container;
    private final @Nullable Membership membership;

    @FunctionalInterface
    interface ClusterHandler {
        void run(Call call, Membership membership);
    }

    Subcommands(CommandTable table, @Nullable Membership membership) {
        this.membership = membership;
        container = table.group().container("cluster");
    }

    /** One that changes nothing. */
    Declaration query(String name, int arity, String arguments, String purpose) {
        return container.command(name, arity).with(Flag.STALE).help(arguments, purpose);
    }

    Declaration change(String name, int arity, String arguments, String purpose) {
        return query(name, arity, arguments, purpose).with(Flag.ADMIN, Flag.NO_ASYNC_LOADING);
    }

    Handler with(ClusterHandler handler) {
        return call -> handler.run(call, ClusterCommands.require(membership));
    }

    static int slotAt(Call call, int index) {
        long slot = Integers.parse(call.arg(index));
        if (slot < 0 || slot >= HashSlot.COUNT) {
            throw CommandError.of("Invalid or out of range slot");
        }
        return (int) slot;
    }

    /** From this argument to the next. */
    static SlotSet.Range rangeAt(Call call, int index) {
        int first = slotAt(call, index);
        int last = slotAt(call, index + 1);
        if (first > last) {
            throw CommandError.of("Start slot number " + first + " is greater than end slot number " + last);
        }
        return new SlotSet.Range(first, last);
    }

    static String idAt(Call call, int index) {
        return Request.shortExcerpt(call.arg(index));
    }
}
