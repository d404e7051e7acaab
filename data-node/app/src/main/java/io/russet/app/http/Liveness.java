package io.russet.app.http;

import io.russet.server.Node;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.ReactiveHealthIndicator;
import reactor.core.publisher.Mono;

/** Down only after a fatal error. A slow command is no reason to restart a node, which would only have to load its data again. */
public record Liveness(Node node) implements ReactiveHealthIndicator {
    @Override
    public Mono<Health> health() {
        return Mono.just((node.stopped().isCompletedExceptionally() ? Health.down() : Health.up()).build());
    }
}
