package io.russet.admin.api;

import io.russet.admin.security.Role;
import io.russet.admin.security.SessionRoutes;
import io.russet.admin.survey.Roster;
import io.russet.nodeapi.routes.ChangeRoutes;
import io.russet.nodeapi.routes.InspectionRoutes;
import io.russet.service.api.Route;
import io.swagger.v3.oas.models.media.StringSchema;
import io.swagger.v3.oas.models.parameters.PathParameter;
import io.swagger.v3.oas.models.security.SecurityRequirement;
import io.swagger.v3.oas.models.security.SecurityScheme;
import java.util.List;
import java.util.stream.Stream;
import org.springdoc.core.configuration.SpringDocConfiguration;
import org.springdoc.core.customizers.OpenApiCustomizer;
import org.springdoc.core.properties.SpringDocConfigProperties;
import org.springdoc.webflux.core.configuration.SpringDocWebFluxConfiguration;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** The beans of the REST routes. */
@Configuration(proxyBeanMethods = false)
@Import({
    OverviewRoutes.class,
    EventRoutes.class,
    SettingRoutes.class,
    ActivityRoutes.class,
    DataRoutes.class,
    FailoverRoutes.class,
    ClusterRoutes.class,
    OperationRoutes.class,
    InspectionRoutes.class,
    ChangeRoutes.class,
    SessionRoutes.class,
    Pages.class
})
@ImportAutoConfiguration({
    SpringDocConfiguration.class,
    SpringDocConfigProperties.class,
    SpringDocWebFluxConfiguration.class
})
public class ApiConfiguration {
    /** All that is answered, each with the role that it takes. */
    public static List<Route> routes() {
        return Stream.of(
                        OverviewRoutes.ROUTES,
                        EventRoutes.ROUTES,
                        SettingRoutes.ROUTES,
                        ActivityRoutes.ROUTES,
                        DataRoutes.ROUTES,
                        FailoverRoutes.ROUTES,
                        ClusterRoutes.ROUTES,
                        OperationRoutes.ROUTES,
                        SessionRoutes.ROUTES,
                        Pages.ROUTES,
                        InspectionRoutes.overviews(Deployment.NODE_PATH).stream()
                                .map(Role.VIEWER::on)
                                .toList(),
                        ChangeRoutes.routes(Deployment.NODE_PATH).stream()
                                .map(Role.OPERATOR::on)
                                .toList(),
                        List.of(
                                Role.OPERATOR.on(InspectionRoutes.value(Deployment.NODE_PATH)),
                                Role.VIEWER.on(Route.get("/v3/api-docs"))))
                .flatMap(List::stream)
                .toList();
    }

    @Bean
    Deployment deployment(Roster roster) {
        return new Deployment(roster);
    }

    /** Adds what the shared routes cannot say of themselves, and sign-in by token. */
    @Bean
    OpenApiCustomizer nodeParameter() {
        return api -> {
            api.getPaths().forEach((path, item) -> {
                if (path.startsWith(Deployment.NODE_PATH)) {
                    item.addParametersItem(new PathParameter()
                            .name("node")
                            .description("The id of a known node.")
                            .schema(new StringSchema()));
                }
            });
            api.schemaRequirement(
                            "token",
                            new SecurityScheme()
                                    .type(SecurityScheme.Type.HTTP)
                                    .scheme("bearer")
                                    .bearerFormat("JWT"))
                    .addSecurityItem(new SecurityRequirement().addList("token"));
        };
    }
}
