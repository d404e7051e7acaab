package io.russet.sentinel.app.api;

import io.russet.sentinel.view.GroupView;
import io.russet.sentinel.view.Plan;
import io.russet.sentinel.view.SentinelView;
import io.russet.service.api.Input;
import io.russet.service.api.Route;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;

@RestController
@Tag(name = "Groups")
class GroupRoutes {
    private static final String ALL = "/api/v1/groups";
    private static final String ONE = ALL + "/{name}";
    private static final String FAILOVER = ONE + "/failover";

    static final List<Route> ROUTES = List.of(
            Route.get(ALL, "sentinel", "masters"),
            Route.get(ONE, "sentinel", "master", "{name}"),
            Route.post(FAILOVER, "sentinel", "failover", "{name}").taking("dryRun"));

    private final Inquiries inquiries;

    GroupRoutes(Inquiries inquiries) {
        this.inquiries = inquiries;
    }

    @GetMapping(ALL)
    @Operation(summary = "Every group that this Sentinel watches")
    Mono<List<GroupView>> groups() {
        return inquiries.view().map(SentinelView::groups);
    }

    @GetMapping(ONE)
    @Operation(summary = "A group's primary, replicas, Sentinels, epoch and health")
    Mono<GroupView> group(@PathVariable String name) {
        return groups().flatMapIterable(groups -> groups)
                .filter(group -> group.name().equals(name))
                .next()
                .switchIfEmpty(Mono.error(() -> Inquiries.noSuchGroup(name)));
    }

    /** The reply's type is fixed, so that no {@code Accept} header can fail a request whose handover has begun. */
    @PostMapping(FAILOVER)
    @Operation(summary = "Hand the primary's role to the best replica, with no write lost")
    @ApiResponse(
            responseCode = "202",
            description = "It has begun. Location leads to the operation.",
            content = @Content(schema = @Schema(implementation = OperationReply.class)))
    @ApiResponse(
            responseCode = "200",
            description = "The plan of a dry run.",
            content = @Content(schema = @Schema(implementation = Plan.class)))
    Mono<ResponseEntity<Object>> failover(
            @PathVariable String name,
            @Parameter(description = "Give the plan and change nothing.", schema = @Schema(type = "boolean"))
                    @RequestParam
                    @Nullable
                    String dryRun) {
        if (Input.flag("dryRun", dryRun)) {
            return inquiries
                    .ask(sentinel -> sentinel.planHandover(name))
                    .map(plan -> ResponseEntity.ok()
                            .contentType(MediaType.APPLICATION_JSON)
                            .body(plan));
        }
        return inquiries
                .ask(sentinel -> sentinel.handOver(name))
                .map(begun -> ResponseEntity.accepted()
                        .location(HistoryRoutes.locationOf(begun.id()))
                        .contentType(MediaType.APPLICATION_JSON)
                        .body(OperationReply.of(begun)));
    }
}
