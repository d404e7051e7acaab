package io.russet.server.supervision;

import io.russet.protocol.client.BulkInput;
import io.russet.protocol.client.Resp;
import io.russet.protocol.client.RespDecoder;
import io.russet.server.config.Config;
import io.russet.server.config.ProcessDirectives;
import io.russet.server.config.SupervisionDirectives;
import io.russet.server.peer.Peer;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/** Questions to a Sentinel over one connection, on a worker. */
final class SentinelSession {
    private static final int MAX_REPLY_BYTES = 64 * 1024;

    private final Peer peer;
    private final RespDecoder replies = new RespDecoder(new Input());
    private int replyBytes;

    SentinelSession(Peer peer) {
        this.peer = peer;
    }

    /** Signs in, and makes sure that the Sentinel is one of this deployment's. */
    void open(Config config) throws IOException {
        List<String> credentials = config.credentials(
                config.get(SupervisionDirectives.SENTINEL_USER), config.get(SupervisionDirectives.SENTINEL_PASS));
        if (!credentials.isEmpty()) {
            Resp reply =
                    call(Stream.concat(Stream.of("AUTH"), credentials.stream()).toArray(String[]::new));
            if (reply instanceof Resp.SimpleError error) {
                // The rest of an error may quote the password.
                throw new IOException("it refused sentinel-user and sentinel-pass with "
                        + error.line().split(" ", 2)[0]);
            }
        }
        String deployment = config.get(ProcessDirectives.DEPLOYMENT_ID);
        if (!deployment.isEmpty()
                && !(require("INFO", "server") instanceof Resp.Bulk info
                        && info.bytes().toString().lines().anyMatch(("deployment_id:" + deployment)::equals))) {
            throw new IOException("it does not have this node's deployment-id '" + deployment + "'");
        }
    }

    Resp call(String... words) throws IOException {
        replyBytes = 0;
        peer.send(words);
        return replies.read();
    }

    /** Like {@link #call}, but an error is thrown. */
    Resp require(String... words) throws IOException {
        Resp reply = call(words);
        if (reply.isError()) {
            throw new IOException("it answered " + String.join(" ", words) + " with " + reply);
        }
        return reply;
    }

    private final class Input extends BulkInput {
        @Override
        public int read(byte[] target, int offset, int length) throws IOException {
            int count = peer.input().read(target, offset, length);
            replyBytes += Math.max(0, count);
            if (replyBytes > MAX_REPLY_BYTES) {
                throw new IOException("its reply is longer than " + MAX_REPLY_BYTES + " bytes");
            }
            return count;
        }
    }
}
