package io.russet.admin.survey;

import io.russet.nodeapi.link.NodeFailure;
import io.russet.nodeapi.link.Session;
import io.russet.protocol.client.Addresses;
import io.russet.protocol.client.Info;
import io.russet.protocol.client.Resp;
import io.russet.protocol.client.View;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a node has said of itself. If it has not answered, that is what it said last.
 *
 * @param error why it has not answered, or null
 * @param view null outside cluster mode
 * @param open whether anyone may use it without a password; false also if that is not known
 */
public record Reading(
        String id,
        @Nullable String error,
        Info info,
        @Nullable View view,
        boolean open) {
    static Reading none(String id) {
        return new Reading(id, "it has not been asked yet", new Info(""), null, false);
    }

    static Reading take(String id, Session session) {
        List<Resp> replies = session.pipeline(
                List.of(new Object[] {"INFO", "default", "commandstats"}, new Object[] {"ACL", "GETUSER", "default"}));
        Info info = new Info(Session.checked("INFO", replies.get(0)).text());
        if (info.text("redis_mode").equals("sentinel")) {
            throw NodeFailure.because("it is a Sentinel; list it under russet.sentinels");
        }
        View view = info.number("cluster_enabled") == 1
                ? View.parse(session.call("CLUSTER", "NODES").text())
                : null;
        Resp flags =
                replies.get(1) instanceof Resp.Array user ? Session.fields(user).get("flags") : null;
        return new Reading(
                id,
                null,
                info,
                view,
                flags != null && flags.items().stream().map(Resp::text).toList().containsAll(List.of("on", "nopass")));
    }

    Reading failed(String reason) {
        return new Reading(id, reason, info, view, open);
    }

    public boolean isFresh() {
        return error == null;
    }

    /** The addresses of the nodes that it knows. */
    Stream<String> leads() {
        if (view != null) {
            return view.lines().values().stream()
                    .filter(line -> !line.ip().isEmpty() && line.port() > 0 && !line.equals(view.me()))
                    .map(Reading::addressOf);
        }
        return Stream.concat(Stream.ofNullable(primaryAddress()), replicaAddresses());
    }

    /** As it lists them. A backup that is being downloaded has no port. */
    public Stream<String> replicaAddresses() {
        return info.rows("replication", "slave").stream()
                .filter(row -> Info.numberIn(row, "port") > 0)
                .map(row -> Addresses.of(row.getOrDefault("ip", ""), (int) Info.numberIn(row, "port")));
    }

    @Nullable
    String primaryAddress() {
        return info.number("master_port") == 0
                ? null
                : Addresses.of(info.text("master_host"), (int) info.number("master_port"));
    }

    static String addressOf(View.Line line) {
        return Addresses.of(line.ip(), line.port());
    }
}
