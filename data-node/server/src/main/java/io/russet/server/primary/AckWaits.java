package io.russet.server.primary;

import io.russet.server.command.Suspension;
import io.russet.server.system.Scheduler;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;

/** The clients in {@code WAIT} and {@code WAITAOF}. */
public final class AckWaits {
    private final Replicas replicas;
    private final Scheduler scheduler;
    private final Map<Suspension, BooleanSupplier> waiting = new LinkedHashMap<>();
    private boolean requestDue;

    public AckWaits(Replicas replicas, Scheduler scheduler) {
        this.replicas = replicas;
        this.scheduler = scheduler;
        replicas.whenAcknowledged(this::review);
    }

    /** Ends the wait as at its timeout once the condition holds. All who begin to wait in one turn share one request. */
    public void add(Suspension suspension, BooleanSupplier condition) {
        waiting.put(suspension, condition);
        if (!requestDue) {
            requestDue = true;
            scheduler.soon(() -> {
                requestDue = false;
                replicas.hurryAcks();
            });
        }
    }

    public void review() {
        if (waiting.isEmpty()) {
            return;
        }
        waiting.entrySet().removeIf(wait -> {
            Suspension suspension = wait.getKey();
            boolean satisfied = !suspension.isOver() && wait.getValue().getAsBoolean();
            if (satisfied) {
                suspension.resume(Objects.requireNonNull(suspension.atTimeout()));
            }
            return satisfied || suspension.isOver();
        });
    }
}
