package io.russet.nodeapi.routes;

import io.russet.nodeapi.work.Job;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** Describes a route that answers with an operation. */
@Retention(RetentionPolicy.RUNTIME)
@java.lang.annotation.Target(ElementType.METHOD)
@ApiResponse(
        responseCode = "202",
        description = "It has begun. Location leads to the operation.",
        content = @Content(schema = @Schema(implementation = Job.class)))
public @interface Begins {}
