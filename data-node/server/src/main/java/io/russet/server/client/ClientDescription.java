package io.russet.server.client;

import io.netty.util.NetUtil;
import io.russet.protocol.resp.ReplyWriter;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/** A client in words. */
public final class ClientDescription {
    private ClientDescription() {}

    public static String address(InetSocketAddress address) {
        return address.isUnresolved()
                ? host(address) + ":0"
                : NetUtil.toSocketAddressString(NetUtil.toAddressString(address.getAddress()), address.getPort());
    }

    public static String host(InetSocketAddress address) {
        return address.isUnresolved() ? address.getHostString() : NetUtil.toAddressString(address.getAddress());
    }

    public static String brief(Client client) {
        return "id=" + client.id + " addr=" + address(client.link.remoteAddress()) + " name=" + client.name;
    }

    /** A line of {@code CLIENT LIST}. */
    public static String full(Client client, long nowMs) {
        Transaction transaction = client.transaction;
        return "id=" + client.id
                + " addr=" + address(client.link.remoteAddress())
                + " laddr=" + address(client.link.localAddress())
                + " fd=" + client.link.descriptor()
                + " name=" + client.name
                + " age=" + (nowMs - client.connectedAtMs) / 1000
                + " idle=" + Math.max(0, nowMs - client.lastActiveMs) / 1000
                + " flags=" + flags(client)
                + " db=" + client.database.index()
                + " sub=" + client.subscriptions.count(ChannelKind.CHANNEL)
                + " psub=" + client.subscriptions.count(ChannelKind.PATTERN)
                + " ssub=" + client.subscriptions.count(ChannelKind.SHARD_CHANNEL)
                + " multi=" + (transaction == null ? -1 : transaction.queue.size())
                + buffers(client)
                + " events=" + (client.link.unsentBytes() > 0 ? "rw" : "r")
                + " cmd=" + client.lastCommand
                + " user=" + client.userName() + " redir=" + client.redirect()
                + " resp=" + (client.output.writer().isResp3() ? 3 : 2)
                + " lib-name=" + client.libraryName
                + " lib-ver=" + client.libraryVersion;
    }

    /** Arguments lie in the request buffer, so they take no memory of their own. */
    private static String buffers(Client client) {
        int input = client.link.inputBytes();
        int pending = Math.min(input, client.link.usedInputBytes());
        int replyBuffer = client.output.writer().capacity();
        long unsent = client.link.unsentBytes();
        return " qbuf=" + pending
                + " qbuf-free=" + (input - pending)
                + " argv-mem=0"
                + " multi-mem=" + (client.transaction == null ? 0 : client.transaction.bytes)
                + " rbs=" + replyBuffer
                + " rbp=" + client.output.writer().peakBytes()
                + " obl=" + client.output.writer().bufferedBytes()
                + " oll=" + (unsent + ReplyWriter.MAX_BYTES - 1) / ReplyWriter.MAX_BYTES
                + " omem=" + unsent
                + " tot-mem=" + client.memoryBytes();
    }

    private static String trackingFlags(@Nullable TrackingMode mode) {
        return mode == null
                ? ""
                : "t" + (mode.redirectIsBroken ? "R" : "") + (mode.scope == TrackingMode.Scope.BCAST ? "B" : "");
    }

    private static String flags(Client client) {
        String flags =
                (client.origin == Client.Origin.REPLICA ? "S" : client.origin == Client.Origin.PRIMARY ? "M" : "")
                        + (client.intake == null ? "" : "i")
                        + (client.monitors ? "O" : "")
                        + (client.subscriptions.isEmpty() ? "" : "P")
                        + (client.transaction == null ? "" : "x")
                        + (client.blocked || client.paused ? "b" : "")
                        + trackingFlags(client.tracking)
                        + (client.isOpen() ? "" : "c")
                        + (client.link.remoteAddress().isUnresolved() ? "U" : "")
                        + (client.readsFromReplica ? "r" : "")
                        + (client.noEvict ? "e" : "")
                        + (client.noTouch ? "T" : "");
        return flags.isEmpty() ? "N" : flags;
    }
}
