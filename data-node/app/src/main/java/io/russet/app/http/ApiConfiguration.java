package io.russet.app.http;

import io.russet.nodeapi.link.Callers;
import io.russet.nodeapi.routes.ChangeRoutes;
import io.russet.nodeapi.routes.InspectionRoutes;
import io.russet.nodeapi.work.Jobs;
import io.russet.nodeapi.work.Uploads;
import io.russet.server.Node;
import io.russet.server.config.ProcessDirectives;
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
import org.springframework.core.annotation.Order;
import org.springframework.web.server.WebFilter;

/** The beans of the REST routes. */
@Configuration(proxyBeanMethods = false)
@Import({InspectionRoutes.class, ChangeRoutes.class, JobRoutes.class})
@ImportAutoConfiguration({
    SpringDocConfiguration.class,
    SpringDocConfigProperties.class,
    SpringDocWebFluxConfiguration.class
})
class ApiConfiguration {
    private static final int MAX_CALLS = 16;

    @Bean
    Callers callers() {
        return new Callers("russet-api", MAX_CALLS);
    }

    @Bean
    Jobs jobs(Node node) {
        return new Jobs(job -> node.log().notice(job.kind() + " over HTTP: " + job.state() + ", " + job.step()));
    }

    /** A file that is larger than the node's memory cannot fit into it. */
    @Bean
    Uploads uploads(Node node, Callers callers, Jobs jobs) {
        return new Uploads(
                () -> node.config().get(ProcessDirectives.DIR),
                node.snapshot().memory().capacityBytes(),
                callers,
                jobs);
    }

    @Bean
    OwnDesk desk(Node node, Callers callers) {
        return new OwnDesk(node, node.config(), callers);
    }

    @Bean
    ApiDescription apiDescription() {
        return new ApiDescription("Russet node", Version.RUSSET, true);
    }

    @Bean
    @Order(1)
    WebFilter auditor(OwnDesk desk) {
        return desk.auditor(ChangeRoutes.routes(OwnDesk.PATH));
    }

    @Bean
    @Order(0)
    Guard guard(OwnDesk desk) {
        List<Route> routes = new ArrayList<>(InspectionRoutes.overviews(OwnDesk.PATH));
        routes.add(InspectionRoutes.value(OwnDesk.PATH));
        routes.addAll(ChangeRoutes.routes(OwnDesk.PATH));
        routes.addAll(JobRoutes.ROUTES);
        routes.add(Route.get("/v3/api-docs", "info"));
        return new Guard(routes, desk.judge());
    }

    @Bean
    ProblemWriter problemWriter(Node node) {
        return new ProblemWriter(node.log()::defect);
    }
}
