package io.russet.service.api;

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
import java.util.Map;
import org.springdoc.core.customizers.OpenApiCustomizer;

/** What the OpenAPI document says beyond the routes' own annotations: sign-in, and the form of all errors. */
public final class ApiDescription implements OpenApiCustomizer {
    private static final String BASIC = "basic";
    private static final String PROBLEM = "Problem";

    /** The Spring properties that go with it. */
    public static final Map<String, Object> SETTINGS = Map.of(
            // Left to its default, it warns at every start.
            "springdoc.api-docs.enabled", true,
            "springdoc.default-produces-media-type", "application/json",
            "springdoc.override-with-generic-response", false);

    private final String title;
    private final String version;
    private final boolean mayBeOpen;

    /** {@code mayBeOpen} is whether the service can be set up to need no password. */
    public ApiDescription(String title, String version, boolean mayBeOpen) {
        this.title = title;
        this.version = version;
        this.mayBeOpen = mayBeOpen;
    }

    @Override
    public void customise(OpenAPI api) {
        SecurityRequirement basic = new SecurityRequirement().addList(BASIC);
        api.info(new Info().title(title).version(version))
                .servers(List.of(new Server().url("/")))
                .addSecurityItem(basic)
                .schemaRequirement(
                        BASIC,
                        new SecurityScheme().type(SecurityScheme.Type.HTTP).scheme(BASIC))
                .schema(PROBLEM, problem());
        if (mayBeOpen) {
            api.addSecurityItem(new SecurityRequirement());
        }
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
        problem.addProperty("code", new StringSchema().description("Why the service refused, for programs to read."));
        return problem;
    }
}
