package io.russet.sentinel.app.http;

import io.micrometer.core.instrument.binder.MeterBinder;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import io.russet.app.http.Liveness;
import io.russet.sentinel.Sentinel;
import io.russet.sentinel.app.api.ApiConfiguration;
import io.russet.sentinel.app.api.Inquiries;
import io.russet.sentinel.app.metrics.SentinelMetrics;
import org.springframework.boot.health.contributor.ReactiveHealthIndicator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** The Sentinel's Spring beans. */
@Configuration(proxyBeanMethods = false)
@Import(ApiConfiguration.class)
class SentinelConfiguration {
    @Bean
    ReactiveHealthIndicator livenessStateHealthIndicator(Sentinel sentinel) {
        return new Liveness(sentinel.node());
    }

    @Bean
    ReactiveHealthIndicator readinessStateHealthIndicator(Sentinel sentinel, Inquiries inquiries) {
        return new Readiness(sentinel.node()::isServing, inquiries.view());
    }

    @Bean
    MeterBinder sentinelMetrics(Sentinel sentinel, Inquiries inquiries, PrometheusRegistry prometheus) {
        return meters -> prometheus.register(new SentinelMetrics(sentinel.node(), inquiries.view()));
    }
}
