package io.russet.server.supervision;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.client.Resp;
import io.russet.protocol.number.Integers;
import io.russet.server.config.HostAndPort;
import java.io.IOException;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/**
 * What one Sentinel says of the group's primary.
 *
 * @param askedMs the node's uptime just before the question left
 * @param runId empty if the Sentinel has not heard it yet
 * @param infoAgeMs how long ago the Sentinel last read the primary's {@code INFO}, or -1
 * @param isOwnAddress whether the address looks like this node's
 */
record Answer(
        long askedMs,
        HostAndPort primary,
        long configEpoch,
        String runId,
        Set<String> flags,
        long infoAgeMs,
        boolean isOwnAddress) {
    private static final Set<String> DOWN = Set.of("s_down", "o_down", "disconnected");

    /** A reply of this node's predecessor may have reached the Sentinel a little after this one started. */
    private static final long LATE_INFO_MS = 1000;

    /** Reads a reply to {@code SENTINEL MASTER}. */
    static Answer of(Resp reply, long askedMs, Predicate<HostAndPort> isOwn) throws IOException {
        Map<String, String> fields = new HashMap<>();
        List<Resp> items = reply instanceof Resp.Array array ? array.items() : List.of();
        for (int i = 0; i + 1 < items.size(); i += 2) {
            if (items.get(i) instanceof Resp.Bulk name && items.get(i + 1) instanceof Resp.Bulk value) {
                fields.put(name.text(), value.bytes().toString());
            }
        }
        String host = fields.getOrDefault("ip", "");
        long port = number(fields, "port");
        long epoch = number(fields, "config-epoch");
        String flags = fields.get("flags");
        if (!host.matches("[!-~]{1,255}") || port < 1 || port > 65_535 || epoch < 0 || flags == null) {
            throw new IOException("its answer to SENTINEL MASTER lacks a valid ip, port, config-epoch or flags");
        }
        HostAndPort primary = new HostAndPort(host, (int) port);
        return new Answer(
                askedMs,
                primary,
                epoch,
                fields.getOrDefault("runid", ""),
                Set.copyOf(List.of(flags.split(",", -1))),
                number(fields, "info-refresh"),
                isOwn.test(primary));
    }

    boolean isFailingOver() {
        return flags.contains("failover_in_progress");
    }

    /** Whether the Sentinel has no doubt that this run of the primary is, and stays, the primary. */
    boolean isSettled() {
        return isUp() && !isFailingOver() && !flags.contains("unconfirmed");
    }

    /**
     * Whether the run id was heard while this node was running. The flags alone do not tell: just after a restart a Sentinel
     * may show the last run as up.
     */
    boolean isOfLiveNode() {
        return isUp() && !runId.isEmpty() && infoAgeMs >= 0 && infoAgeMs < askedMs - LATE_INFO_MS;
    }

    private boolean isUp() {
        return Collections.disjoint(flags, DOWN);
    }

    private static long number(Map<String, String> fields, String name) {
        return Math.max(-1, Integers.parse(Bytes.latin1(fields.getOrDefault(name, ""))));
    }
}
