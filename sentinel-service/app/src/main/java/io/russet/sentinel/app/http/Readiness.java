package io.russet.sentinel.app.http;

import io.russet.sentinel.view.GroupView;
import io.russet.sentinel.view.SentinelView;
import io.russet.service.api.Problem;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.ReactiveHealthIndicator;
import reactor.core.publisher.Mono;

/**
 * Ready means that every group has enough Sentinels to fail over. TILT and a state file that cannot be written are only
 * shown: such a Sentinel still tells clients where the primary is.
 */
record Readiness(BooleanSupplier serving, Mono<SentinelView> view) implements ReactiveHealthIndicator {
    @Override
    public Mono<Health> health() {
        if (!serving.getAsBoolean()) {
            return Mono.just(
                    Health.outOfService().withDetail("state", "stopping").build());
        }
        return view.map(Readiness::of)
                .onErrorReturn(
                        Problem.class,
                        Health.outOfService().withDetail("state", "stalled").build());
    }

    private static Health of(SentinelView view) {
        List<String> withoutQuorum = view.groups().stream()
                .filter(group -> !group.hasQuorum())
                .map(GroupView::name)
                .toList();
        return (withoutQuorum.isEmpty() ? Health.up() : Health.outOfService())
                .withDetail("state", withoutQuorum.isEmpty() ? "watching" : "no-quorum")
                .withDetail("groups", view.groups().size())
                .withDetail("groupsWithoutQuorum", withoutQuorum)
                .withDetail("tilt", view.tilted())
                .withDetail("stateFileWritable", view.canSave())
                .build();
    }
}
