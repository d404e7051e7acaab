package io.russet.admin.app;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import io.russet.admin.api.ApiConfiguration;
import io.russet.admin.peers.Services;
import io.russet.admin.security.Audit;
import io.russet.admin.security.Doorway;
import io.russet.admin.security.Passwords;
import io.russet.admin.security.Rules;
import io.russet.admin.survey.Roster;
import io.russet.admin.watch.Events;
import io.russet.admin.watch.Samples;
import io.russet.nodeapi.link.Callers;
import io.russet.nodeapi.work.Jobs;
import io.russet.nodeapi.work.Uploads;
import io.russet.service.api.ApiDescription;
import io.russet.service.api.ProblemWriter;
import java.time.InstantSource;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.ReactiveHealthIndicator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.core.annotation.Order;
import org.springframework.security.web.server.WebFilterChainProxy;
import org.springframework.web.server.session.WebSessionManager;
import reactor.core.publisher.Mono;

/** The admin API's Spring beans. Its probes say nothing of the nodes, as it is needed most when they are down. */
@Configuration(proxyBeanMethods = false)
@Import(ApiConfiguration.class)
class AdminConfiguration {
    private final Admin admin;

    AdminConfiguration(Admin admin) {
        this.admin = admin;
    }

    @Bean
    ReactiveHealthIndicator livenessStateHealthIndicator() {
        return () -> Mono.just(Health.up().build());
    }

    /** HTTP starts only after the first survey. */
    @Bean
    ReactiveHealthIndicator readinessStateHealthIndicator() {
        return livenessStateHealthIndicator();
    }

    @Bean
    MeterBinder adminMetrics(Passwords passwords, PrometheusRegistry prometheus) {
        return meters -> prometheus.register(new AdminMetrics(admin.roster, admin.samples, passwords));
    }

    @Bean(destroyMethod = "")
    Roster roster() {
        return admin.roster;
    }

    @Bean(destroyMethod = "")
    Callers callers() {
        return admin.callers;
    }

    @Bean
    Services services() {
        return admin.services;
    }

    @Bean
    Events events() {
        return admin.events;
    }

    @Bean
    Samples samples() {
        return admin.samples;
    }

    @Bean
    Jobs jobs() {
        return new Jobs(job -> {
            admin.say.accept("Operation " + job.id() + ": " + job.state() + ", " + job.step());
            admin.events.addOperation(job.id(), job.kind(), job.state().name(), job.step());
        });
    }

    @Bean
    Uploads uploads(Jobs jobs) {
        return new Uploads(
                admin.settings::uploadDirectory, admin.settings.maxRestoreSize().toBytes(), admin.callers, jobs);
    }

    @Bean
    Audit audit() {
        return new Audit(admin.say);
    }

    @Bean
    Passwords passwords() {
        return new Passwords(admin.settings.accounts(), InstantSource.system());
    }

    @Bean
    Doorway doorway(Audit audit, MeterRegistry meters) {
        return new Doorway(ApiConfiguration.routes(), admin.settings.hosts(), audit, meters);
    }

    @Bean
    @Order(0)
    WebFilterChainProxy rules(Passwords passwords) {
        return Rules.filter(ApiConfiguration.routes(), passwords, admin.settings.oidc());
    }

    @Bean
    WebSessionManager webSessionManager() {
        return Rules.sessions(admin.port);
    }

    @Bean
    ApiDescription apiDescription() {
        return new ApiDescription("Russet admin API", Admin.VERSION, false);
    }

    @Bean
    ProblemWriter problemWriter() {
        return new ProblemWriter((what, cause) -> admin.say.accept(what + ": " + cause));
    }
}
