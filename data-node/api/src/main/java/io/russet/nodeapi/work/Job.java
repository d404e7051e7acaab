package io.russet.nodeapi.work;

import io.swagger.v3.oas.annotations.media.Schema;
import java.net.URI;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;

/** An operation of this process, as JSON. After a failure, {@code step} says why. */
@Schema(name = "Operation")
public record Job(
        String id,
        String kind,
        State state,
        double progress,
        String step,
        Instant startedAt,
        @Nullable Instant endedAt) {
    /** As for any operation. These begin at once, and cannot be cancelled. */
    public enum State {
        RUNNING,
        SUCCEEDED,
        FAILED
    }

    Job at(State next, double done, String doing) {
        return new Job(id, kind, next, done, doing, startedAt, next == State.RUNNING ? null : Instant.now());
    }

    public ResponseEntity<Object> accepted() {
        return ResponseEntity.accepted()
                .location(URI.create("/api/v1/operations/" + id))
                .contentType(MediaType.APPLICATION_JSON)
                .body(this);
    }
}
