package io.russet.coordinator.run;

import io.russet.coordinator.model.Node;
import io.russet.coordinator.nodes.NodeClient;
import io.russet.coordinator.nodes.NodeClients;
import io.russet.protocol.client.Resp;
import io.russet.protocol.client.View;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** Moves slots key by key, as Redis does. Any part of a slot's move can be done again, so one that has broken off can be finished. */
final class KeyMove {
    private static final int KEYS_PER_CALL = 100;
    private static final Duration CALL_LIMIT = Duration.ofSeconds(60);

    private final NodeClient source;
    private final NodeClient target;
    private final String sourceId;
    private final String targetId;
    private final List<Object> migrate = new ArrayList<>();

    KeyMove(NodeClients clients, Node from, Node to) {
        source = clients.of(from);
        target = clients.of(to);
        sourceId = from.id();
        targetId = to.id();
        View view = target.view();
        // While the source has a key, clients use that one, so it replaces whatever an earlier try has left.
        Collections.addAll(
                migrate,
                "MIGRATE",
                view.ownIp(target.address()),
                view.me().port(),
                "",
                0,
                CALL_LIMIT.toMillis(),
                "REPLACE");
        migrate.addAll(clients.access().migrateWords());
        migrate.add("KEYS");
    }

    /** It does not stop halfway for a cancellation, which would leave the slot open. */
    void move(int slot) {
        target.order("CLUSTER", "SETSLOT", slot, "IMPORTING", sourceId);
        source.order("CLUSTER", "SETSLOT", slot, "MIGRATING", targetId);
        for (List<Resp> keys = keysIn(slot); !keys.isEmpty(); keys = keysIn(slot)) {
            source.orderWithin(
                    CALL_LIMIT.multipliedBy(2),
                    Stream.concat(migrate.stream(), keys.stream().map(key -> ((Resp.Bulk) key).bytes()))
                            .toArray());
        }
        target.order("CLUSTER", "SETSLOT", slot, "NODE", targetId);
        // A source that has lost its last slot may have become a replica already.
        source.orderUnless("only with masters", "CLUSTER", "SETSLOT", slot, "NODE", targetId);
    }

    private List<Resp> keysIn(int slot) {
        return source.ask("CLUSTER", "GETKEYSINSLOT", slot, KEYS_PER_CALL).items();
    }
}
