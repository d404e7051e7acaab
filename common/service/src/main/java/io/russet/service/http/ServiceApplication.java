package io.russet.service.http;

import java.util.List;
import java.util.Map;
import org.springframework.boot.Banner;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.AbstractEnvironment;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;

/**
 * Starts Spring Boot around a running service. That has read its own configuration, so Spring sees only the
 * settings here: no environment variables, system properties or {@code application.properties}.
 */
public final class ServiceApplication {
    private static final Map<String, Object> SETTINGS = Map.of(
            "management.endpoints.web.exposure.include",
            "health,prometheus",
            "management.endpoints.web.discovery.enabled",
            false,
            "management.endpoint.health.group.liveness.include",
            "livenessState",
            "management.endpoint.health.group.readiness.include",
            "readinessState",
            // Why it is not ready, and nothing of the data.
            "management.endpoint.health.group.readiness.show-details",
            "always",
            // It would measure the working directory's disk, which need not be the data's.
            "management.metrics.enable.disk",
            false,
            "spring.web.resources.add-mappings",
            false);

    private ServiceApplication() {}

    /**
     * Returns once requests are being answered. Running the result closes the Spring context.
     *
     * @param configuration the service's own beans, among them {@code livenessStateHealthIndicator} and {@code
     *     readinessStateHealthIndicator}
     * @param service becomes a bean
     * @param settings Spring properties beyond those that all services have
     */
    public static Runnable start(
            Class<?> configuration, Object service, Map<String, Object> settings, HttpSockets sockets) {
        // Reactor runs each scrape on this pool, which would otherwise grow to ten threads for each core.
        System.setProperty("reactor.schedulers.defaultBoundedElasticSize", "1");

        SpringApplication application = new SpringApplication(ServiceConfiguration.class, configuration);
        application.setWebApplicationType(WebApplicationType.REACTIVE);
        application.setEnvironment(environment(settings));
        // Boot's listeners are what reads property files and takes over logging.
        application.setListeners(List.of());
        application.setBannerMode(Banner.Mode.OFF);
        application.setLogStartupInfo(false);
        application.setRegisterShutdownHook(false);
        application.addInitializers(context -> {
            context.getBeanFactory().registerSingleton("service", service);
            context.getBeanFactory().registerSingleton("httpSockets", sockets);
        });
        ConfigurableApplicationContext context = application.run();
        return context::close;
    }

    private static ConfigurableEnvironment environment(Map<String, Object> settings) {
        ConfigurableEnvironment environment = new AbstractEnvironment() {};
        environment.getPropertySources().addFirst(new MapPropertySource("russet", SETTINGS));
        environment.getPropertySources().addFirst(new MapPropertySource("service", settings));
        return environment;
    }
}
