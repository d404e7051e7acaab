package io.russet.app.http;

import io.russet.server.Node;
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
 * Starts Spring Boot around a running node. A node is configured by its directives alone, so Spring sees only the
 * settings here: no environment variables, system properties or {@code application.properties}.
 */
public final class NodeApplication {
    private static final Map<String, Object> SETTINGS = Map.of(
            "management.endpoints.web.exposure.include",
            "health,prometheus",
            "management.endpoints.web.discovery.enabled",
            false,
            "management.endpoint.health.group.liveness.include",
            "livenessState",
            "management.endpoint.health.group.readiness.include",
            "readinessState",
            // How far a load has got, and nothing of the data.
            "management.endpoint.health.group.readiness.show-details",
            "always",
            // It would measure the working directory's disk, which need not be the data's.
            "management.metrics.enable.disk",
            false,
            "spring.web.resources.add-mappings",
            false);

    private NodeApplication() {}

    /** Returns once requests are being answered. Running the result stops the node, and then HTTP. */
    public static Runnable start(Node node, HttpSockets sockets) {
        // Reactor runs each scrape on this pool, which would otherwise grow to ten threads for each core.
        System.setProperty("reactor.schedulers.defaultBoundedElasticSize", "1");

        SpringApplication application = new SpringApplication(NodeConfiguration.class);
        application.setWebApplicationType(WebApplicationType.REACTIVE);
        application.setEnvironment(environment());
        // Boot's listeners are what reads property files and takes over logging.
        application.setListeners(List.of());
        application.setBannerMode(Banner.Mode.OFF);
        application.setLogStartupInfo(false);
        application.setRegisterShutdownHook(false);
        application.addInitializers(context -> {
            context.getBeanFactory().registerSingleton("node", node);
            context.getBeanFactory().registerSingleton("httpSockets", sockets);
        });
        ConfigurableApplicationContext context = application.run();
        return context::close;
    }

    private static ConfigurableEnvironment environment() {
        ConfigurableEnvironment environment = new AbstractEnvironment() {};
        environment.getPropertySources().addFirst(new MapPropertySource("russet", SETTINGS));
        return environment;
    }
}
