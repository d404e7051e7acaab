package io.russet.coordinator.app;

import io.micrometer.core.instrument.binder.MeterBinder;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import io.russet.coordinator.api.ApiConfiguration;
import io.russet.coordinator.api.Desk;
import io.russet.service.api.AdminJudge;
import io.russet.service.api.ApiDescription;
import io.russet.service.api.Judge;
import io.russet.service.api.ProblemWriter;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.ReactiveHealthIndicator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import reactor.core.publisher.Mono;

/** The coordinator's Spring beans. Its probes say nothing of the cluster, whose trouble no restart of this process would end. */
@Configuration(proxyBeanMethods = false)
@Import(ApiConfiguration.class)
class CoordinatorConfiguration {
    @Bean
    ReactiveHealthIndicator livenessStateHealthIndicator(Coordinator coordinator) {
        return () -> Mono.just(
                (coordinator.reconciler.isAlive() && coordinator.workshop.log().isAlive() ? Health.up() : Health.down())
                        .build());
    }

    @Bean
    ReactiveHealthIndicator readinessStateHealthIndicator(Coordinator coordinator) {
        return () -> {
            String leader = coordinator.workshop.log().leader();
            return Mono.just((leader.isEmpty() ? Health.outOfService() : Health.up())
                    .withDetail("leader", leader)
                    .build());
        };
    }

    @Bean
    MeterBinder coordinatorMetrics(Coordinator coordinator, PrometheusRegistry prometheus) {
        return meters -> prometheus.register(new CoordinatorMetrics(coordinator.workshop));
    }

    @Bean
    Desk desk(Coordinator coordinator) {
        return new Desk(coordinator.workshop, coordinator.reconciler);
    }

    @Bean
    Judge judge(Coordinator coordinator) {
        return new AdminJudge(coordinator.settings.adminPassword());
    }

    @Bean
    ApiDescription apiDescription() {
        return new ApiDescription("Russet coordinator", Coordinator.VERSION, false);
    }

    @Bean
    ProblemWriter problemWriter(Coordinator coordinator) {
        return new ProblemWriter((what, cause) -> coordinator.workshop.say().accept(what + ": " + cause));
    }
}
