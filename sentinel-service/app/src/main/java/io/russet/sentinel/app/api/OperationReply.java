package io.russet.sentinel.app.api;

import io.russet.sentinel.view.Operation;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** An {@link Operation} as JSON. */
@Schema(name = "Operation")
record OperationReply(
        String id,
        String group,
        Operation.Kind kind,
        Operation.State state,
        double progress,
        String step,
        long epoch,
        String leader,
        String reason,
        String from,
        String to,
        String choice,
        boolean lossless,
        Instant startedAt,
        @Nullable Instant endedAt) {

    static OperationReply of(Operation operation) {
        return new OperationReply(
                operation.id(),
                operation.group(),
                operation.kind(),
                operation.state(),
                operation.progress(),
                operation.step(),
                operation.epoch(),
                operation.leader(),
                operation.reason(),
                operation.from(),
                operation.to(),
                operation.choice(),
                operation.lossless(),
                Instant.ofEpochMilli(operation.startedUnixMs()),
                operation.endedUnixMs() == 0 ? null : Instant.ofEpochMilli(operation.endedUnixMs()));
    }
}
