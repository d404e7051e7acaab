package io.russet.coordinator.api;

import io.russet.service.api.Guard;
import io.russet.service.api.Judge;
import io.russet.service.api.Route;
import java.util.List;
import java.util.stream.Stream;
import org.springdoc.core.configuration.SpringDocConfiguration;
import org.springdoc.core.properties.SpringDocConfigProperties;
import org.springdoc.webflux.core.configuration.SpringDocWebFluxConfiguration;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** The beans of the REST routes. They need a {@link Desk} and a {@link Judge}. */
@Configuration(proxyBeanMethods = false)
@Import({ClusterRoutes.class, OperationRoutes.class})
@ImportAutoConfiguration({
    SpringDocConfiguration.class,
    SpringDocConfigProperties.class,
    SpringDocWebFluxConfiguration.class
})
public class ApiConfiguration {
    @Bean
    Guard guard(Judge judge) {
        return new Guard(
                Stream.of(ClusterRoutes.ROUTES, OperationRoutes.ROUTES, List.of(Route.get("/v3/api-docs")))
                        .flatMap(List::stream)
                        .toList(),
                judge);
    }
}
