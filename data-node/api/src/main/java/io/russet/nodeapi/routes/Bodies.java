package io.russet.nodeapi.routes;

import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;

/** Describes the bodies that handlers read themselves, so that each complaint can name its field. */
public final class Bodies {
    public static final String RDB = "application/octet-stream";
    public static final String JSON = "application/json";

    private Bodies() {}

    /** Directives and their new values. */
    @Schema(
            name = "Directives",
            example = "{\"maxmemory\":\"2gb\"}",
            additionalProperties = Schema.AdditionalPropertiesValue.TRUE)
    public record DirectivesBody() {}

    /** All of a user's rules, as for {@code ACL SETUSER}. */
    @Schema(name = "UserRules", example = "{\"rules\":[\"on\",\">password\",\"~app:*\",\"+@read\"]}")
    public record RulesBody(List<String> rules) {}
}
