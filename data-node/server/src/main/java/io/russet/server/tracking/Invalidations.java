package io.russet.server.tracking;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.resp.ReplyWriter;
import io.russet.server.client.Client;
import io.russet.server.client.Clients;
import io.russet.server.client.TrackingMode;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sends the messages, to a client itself or to the one that it has named. */
record Invalidations(Clients clients) {
    /** Null stands for all keys. */
    void send(Client client, @Nullable Collection<Bytes> keys) {
        TrackingMode mode = client.tracking;
        if (mode == null || !client.isOpen()) {
            return;
        }
        Client target = mode.redirect == 0 ? client : clients.find(mode.redirect);
        if (target == null || !target.isOpen()) {
            mode.redirectIsBroken = true;
            if (client.output.writer().isResp3()) {
                ReplyWriter push = client.push();
                push.push(2);
                push.bulk("tracking-redir-broken");
                push.integer(mode.redirect);
            }
        } else if (target.output.writer().isResp3()) {
            write(target.push(), List.of("invalidate"), keys);
        } else if (mode.redirect != 0 && !target.subscriptions.isEmpty()) {
            write(target.push(), List.of("message", "__redis__:invalidate"), keys);
        }
    }

    private static void write(ReplyWriter push, List<String> opening, @Nullable Collection<Bytes> keys) {
        push.push(opening.size() + 1L);
        opening.forEach(push::bulk);
        if (keys == null) {
            push.nil();
        } else {
            push.array(keys.size());
            keys.forEach(push::bulk);
        }
    }
}
