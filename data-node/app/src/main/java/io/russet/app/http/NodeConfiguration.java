package io.russet.app.http;

import io.micrometer.core.instrument.binder.MeterBinder;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import io.russet.app.metrics.NodeMetrics;
import io.russet.server.Node;
import io.russet.server.config.ClusterDirectives;
import io.russet.server.stats.NodeSnapshot;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.ReactiveHealthIndicator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import reactor.core.publisher.Mono;

/** The node's Spring beans. */
@Configuration(proxyBeanMethods = false)
@Import(ApiConfiguration.class)
class NodeConfiguration {
    @Bean
    NodeLifecycle nodeLifecycle(Node node) {
        return new NodeLifecycle(node);
    }

    @Bean
    ReactiveHealthIndicator livenessStateHealthIndicator(Node node) {
        return new Liveness(node);
    }

    /** Ready means that the data is there: loaded, and on a replica synced. */
    @Bean
    ReactiveHealthIndicator readinessStateHealthIndicator(Node node) {
        return () -> Mono.just(readiness(node).build());
    }

    private static Health.Builder readiness(Node node) {
        NodeSnapshot snapshot = node.snapshot();
        if (!node.isServing() || snapshot.stopping()) {
            return Health.outOfService().withDetail("state", "stopping");
        }
        if (snapshot.persistence().loading()
                || !node.loaded().isDone()
                || !snapshot.replication().synced()) {
            return Health.outOfService()
                    .withDetail("state", snapshot.persistence().loading() ? "loading" : "syncing")
                    .withDetail(
                            "percent", Math.round(100 * snapshot.persistence().loadedFraction()));
        }
        NodeSnapshot.Cluster cluster = snapshot.cluster();
        if (cluster != null
                && node.config().get(ClusterDirectives.CLUSTER_READY_NEEDS_SLOTS)
                && !snapshot.replication().replica()
                && !(cluster.serving() && cluster.ownSlots() > 0)) {
            return Health.outOfService().withDetail("state", "no-slots");
        }
        return Health.up();
    }

    @Bean
    MeterBinder nodeMetrics(Node node, PrometheusRegistry prometheus) {
        return meters -> prometheus.register(new NodeMetrics(node));
    }
}
