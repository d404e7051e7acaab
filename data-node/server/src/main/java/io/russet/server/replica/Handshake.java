package io.russet.server.replica;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.Integers;
import io.russet.server.changes.History;
import io.russet.server.config.Config;
import io.russet.server.config.ProcessDirectives;
import io.russet.server.config.ReplicationDirectives;
import io.russet.server.peer.Peer;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Introduces a replica to its primary, and asks for the stream. */
final class Handshake {
    private Handshake() {}

    /** What a replica has to offer. Without a position it needs a full sync. */
    record Offer(History.@Nullable Position position, int port, boolean isFailover) {}

    /** Either a snapshot of this place follows, or with an offset of -1 the stream goes on, under this id if any. */
    record Answer(String id, long offset) {
        boolean isFull() {
            return offset >= 0;
        }
    }

    /** Returns once the primary has shown that it is there. */
    static void greet(Peer primary) throws IOException {
        primary.send("PING");
        String pong = primary.readLine();
        if (!pong.startsWith("+")
                && !pong.startsWith("-NOAUTH")
                && !pong.startsWith("-NOPERM")
                && !pong.startsWith("-ERR operation not permitted")) {
            throw refused("PING", pong);
        }
    }

    static Answer perform(Peer primary, Config config, Offer offer) throws IOException {
        primary.signIn(config);
        requireSameDeployment(primary, config.get(ProcessDirectives.DEPLOYMENT_ID));
        int announcedPort = config.get(ReplicationDirectives.REPLICA_ANNOUNCE_PORT);
        // A primary that does not know one of these can do without it.
        primary.send("REPLCONF", "listening-port", Integer.toString(announcedPort == 0 ? offer.port : announcedPort));
        primary.readLine();
        String announcedHost = config.get(ReplicationDirectives.REPLICA_ANNOUNCE_IP);
        if (!announcedHost.isEmpty()) {
            primary.send("REPLCONF", "ip-address", announcedHost);
            primary.readLine();
        }
        primary.send("REPLCONF", "capa", "eof", "capa", "psync2");
        primary.readLine();
        return ask(primary, offer);
    }

    private static void requireSameDeployment(Peer primary, String deployment) throws IOException {
        if (deployment.isEmpty()) {
            return;
        }
        primary.send("REPLCONF", "deployment-id", deployment);
        String reply = primary.readLine();
        if (!reply.equals("+OK")) {
            throw refused("this node's deployment-id '" + deployment + "'", reply);
        }
    }

    private static Answer ask(Peer primary, Offer offer) throws IOException {
        History.Position position = offer.position;
        String id = position == null ? "?" : position.id();
        String next = Long.toString(position == null ? -1 : position.offset() + 1);
        primary.send(
                offer.isFailover ? new String[] {"PSYNC", id, next, "FAILOVER"} : new String[] {"PSYNC", id, next});
        String reply = primary.readLine();
        String[] words = reply.split(" ", -1);
        if (words[0].equals("+CONTINUE") && position != null && (words.length == 1 || History.isId(words[1]))) {
            return new Answer(words.length == 1 ? id : words[1], -1);
        }
        if (words[0].equals("+FULLRESYNC")
                && words.length >= 3
                && History.isId(words[1])
                && Integers.parse(Bytes.latin1(words[2])) >= 0) {
            return new Answer(words[1], Long.parseLong(words[2]));
        }
        throw refused("PSYNC", reply);
    }

    private static IOException refused(String command, String reply) {
        return new IOException("it answered " + command + " with " + reply);
    }
}
