package io.russet.app.http;

import io.russet.nodeapi.work.Job;
import io.russet.nodeapi.work.Jobs;
import io.russet.service.api.Problem;
import io.russet.service.api.Route;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.List;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

@RestController
@Tag(name = "Operations")
class JobRoutes {
    private static final String ALL = "/api/v1/operations";
    private static final String ONE = ALL + "/{id}";

    static final List<Route> ROUTES = List.of(Route.get(ALL, "info"), Route.get(ONE, "info"));

    private final Jobs jobs;

    JobRoutes(Jobs jobs) {
        this.jobs = jobs;
    }

    @GetMapping(ALL)
    @Operation(summary = "The latest saves, rewrites and restores that were asked for here, oldest first")
    List<Job> operations() {
        return jobs.all();
    }

    @GetMapping(ONE)
    @Operation(summary = "One of them")
    Job operation(@PathVariable String id) {
        return jobs.find(id)
                .orElseThrow(() -> new Problem(
                        HttpStatus.NOT_FOUND,
                        "This node knows no such operation; it keeps only its latest, and none across a restart"));
    }
}
