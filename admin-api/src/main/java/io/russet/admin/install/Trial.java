package io.russet.admin.install;

import io.russet.nodeapi.link.Credentials;
import io.russet.nodeapi.link.NodeFailure;
import io.russet.nodeapi.link.Session;
import io.russet.protocol.client.Addresses;
import io.russet.protocol.client.Resp;
import io.russet.service.settings.NodeAccess;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Uses a deployment as a client would. The components are its properties.
 *
 * @param replicas how many must confirm the write
 */
record Trial(
        @DefaultValue("") String address,
        @DefaultValue NodeAccess node,
        @DefaultValue("0") int replicas,
        @DefaultValue("2m") Duration patience) {
    private static final int KEY_LIFE_MS = 60_000;
    private static final int REPLICAS_MS = 2000;
    private static final long PAUSE_NANOS = 500_000_000;

    void run(Consumer<String> say) throws IOException {
        if (!Addresses.isValid(address)) {
            throw new IllegalArgumentException("russet.address: expected host:port");
        }
        Credentials credentials = Credentials.of(node);
        long begunNanos = System.nanoTime();
        while (true) {
            try {
                String served = attempt(address, credentials, "russet:smoke-test:" + UUID.randomUUID(), true);
                say.accept(served + " took a key, passed it to " + replicas + " replicas, and gave it back");
                return;
            } catch (NodeFailure e) {
                if (System.nanoTime() - begunNanos > patience.toNanos()) {
                    throw new IOException(address + " does not work: " + e.getMessage(), e);
                }
                LockSupport.parkNanos(PAUSE_NANOS);
            }
        }
    }

    /** Returns the address of the node that served. */
    private String attempt(String target, Credentials credentials, String key, boolean mayBeRedirected) {
        try (Session session = new Session(target, credentials)) {
            Resp set = session.pipeline(Collections.singletonList(new Object[] {"SET", key, key, "PX", KEY_LIFE_MS}))
                    .get(0);
            if (mayBeRedirected && set.isError() && set.text().startsWith("MOVED ")) {
                return attempt(set.text().split(" ", 3)[2], credentials, key, false);
            }
            Session.checked("SET", set);
            long confirmed = session.call("WAIT", replicas, REPLICAS_MS).number();
            Resp read = session.call("GETDEL", key);
            if (confirmed < replicas) {
                throw NodeFailure.because(confirmed + " of " + replicas + " replicas have confirmed a write");
            } else if (!(read instanceof Resp.Bulk && read.text().equals(key))) {
                throw NodeFailure.because("it does not give back what was written");
            }
            return target;
        }
    }
}
