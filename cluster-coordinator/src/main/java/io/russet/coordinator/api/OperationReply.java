package io.russet.coordinator.api;

import io.russet.coordinator.model.Operation;
import io.russet.coordinator.model.Plan;
import io.russet.coordinator.model.Shape;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** An {@link Operation} as JSON. */
@Schema(name = "Operation")
record OperationReply(
        String id,
        Operation.Kind kind,
        Operation.State state,
        double progress,
        String step,
        boolean cancelling,
        int movedSlots,
        long movedBytes,
        Shape shape,
        Plan plan,
        Instant startedAt,
        @Nullable Instant endedAt) {
    static OperationReply of(Operation operation) {
        Operation.Status status = operation.status();
        return new OperationReply(
                operation.id(),
                operation.kind(),
                status.state(),
                status.progress(),
                status.step(),
                operation.cancelling() && !status.state().isFinal(),
                status.movedSlots(),
                status.movedBytes(),
                operation.shape(),
                operation.plan(),
                Instant.ofEpochMilli(operation.createdMs()),
                status.endedMs() == 0 ? null : Instant.ofEpochMilli(status.endedMs()));
    }
}
