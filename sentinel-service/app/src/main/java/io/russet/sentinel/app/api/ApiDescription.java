package io.russet.sentinel.app.api;

import io.russet.server.system.Version;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.info.Info;
import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.media.IntegerSchema;
import io.swagger.v3.oas.models.media.MediaType;
import io.swagger.v3.oas.models.media.ObjectSchema;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.media.StringSchema;
import io.swagger.v3.oas.models.responses.ApiResponse;
import io.swagger.v3.oas.models.security.SecurityRequirement;
import io.swagger.v3.oas.models.security.SecurityScheme;
import io.swagger.v3.oas.models.servers.Server;
import java.util.List;
import org.springdoc.core.customizers.OpenApiCustomizer;

/** What the OpenAPI document says beyond the routes' own annotations: sign-in, and the form of all errors. */
final class ApiDescription implements OpenApiCustomizer {
    private static final String BASIC = "basic";
    private static final String PROBLEM = "Problem";

    @Override
    public void customise(OpenAPI api) {
        api.info(new Info().title("Russet Sentinel").version(Version.RUSSET))
                .servers(List.of(new Server().url("/")))
                .security(List.of(new SecurityRequirement().addList(BASIC), new SecurityRequirement()))
                .schemaRequirement(
                        BASIC,
                        new SecurityScheme().type(SecurityScheme.Type.HTTP).scheme(BASIC))
                .schema(PROBLEM, problem());
        ApiResponse error = new ApiResponse()
                .description("An RFC 9457 problem: 400, 401, 403, 404, 409 or 503.")
                .content(new Content()
                        .addMediaType(
                                "application/problem+json", new MediaType().schema(new Schema<>().$ref(PROBLEM))));
        api.getPaths()
                .values()
                .forEach(path -> path.readOperations()
                        .forEach(operation -> operation.getResponses().addApiResponse("default", error)));
    }

    private static Schema<?> problem() {
        Schema<?> problem = new ObjectSchema();
        for (String member : List.of("type", "title", "detail", "instance")) {
            problem.addProperty(member, new StringSchema());
        }
        problem.addProperty("status", new IntegerSchema());
        problem.addProperty("field", new StringSchema().description("The input that is wrong."));
        problem.addProperty(
                "code", new StringSchema().description("Why the Sentinel refused, such as NO_GOOD_REPLICA."));
        return problem;
    }
}
