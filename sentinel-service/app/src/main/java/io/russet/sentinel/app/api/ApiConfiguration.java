package io.russet.sentinel.app.api;

import io.russet.nodeapi.routes.AclJudge;
import io.russet.sentinel.Sentinel;
import io.russet.server.system.Version;
import io.russet.service.api.ApiDescription;
import io.russet.service.api.Guard;
import io.russet.service.api.ProblemWriter;
import io.russet.service.api.Route;
import java.util.ArrayList;
import java.util.List;
import org.springdoc.core.configuration.SpringDocConfiguration;
import org.springdoc.core.properties.SpringDocConfigProperties;
import org.springdoc.webflux.core.configuration.SpringDocWebFluxConfiguration;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** The beans of the REST routes. */
@Configuration(proxyBeanMethods = false)
@Import({GroupRoutes.class, HistoryRoutes.class})
@ImportAutoConfiguration({
    SpringDocConfiguration.class,
    SpringDocConfigProperties.class,
    SpringDocWebFluxConfiguration.class
})
public class ApiConfiguration {
    @Bean
    Inquiries inquiries(Sentinel sentinel) {
        return new Inquiries(sentinel);
    }

    @Bean
    ApiDescription apiDescription() {
        return new ApiDescription("Russet Sentinel", Version.RUSSET, true);
    }

    @Bean
    Guard guard(Inquiries inquiries) {
        List<Route> routes = new ArrayList<>(GroupRoutes.ROUTES);
        routes.addAll(HistoryRoutes.ROUTES);
        routes.add(Route.get("/v3/api-docs", "sentinel", "masters"));
        return new Guard(
                routes,
                new AclJudge(
                        "Sentinel",
                        (visitor, command) ->
                                inquiries.ask(sentinel -> sentinel.node().judge(visitor, command)),
                        name -> inquiries
                                .view()
                                .map(view -> view.groups().stream()
                                        .anyMatch(group ->
                                                group.sentinels().get(0).host().equalsIgnoreCase(name)))));
    }

    @Bean
    ProblemWriter problemWriter(Sentinel sentinel) {
        return new ProblemWriter(sentinel.node().log()::defect);
    }
}
