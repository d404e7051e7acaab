package io.russet.sentinel.app.api;

import io.russet.sentinel.Sentinel;
import io.russet.sentinel.view.Event;
import io.russet.service.api.Input;
import io.russet.service.api.Problem;
import io.russet.service.api.Route;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.net.URI;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.util.UriComponentsBuilder;
import reactor.core.publisher.Mono;

@RestController
@Tag(name = "History")
class HistoryRoutes {
    private static final String OPERATIONS = "/api/v1/operations";
    private static final String OPERATION = OPERATIONS + "/{id}";
    private static final String EVENTS = "/api/v1/events";
    private static final int MAX_EVENTS = 1024;

    static final List<Route> ROUTES = List.of(
            Route.get(OPERATIONS, "sentinel", "masters"),
            Route.get(OPERATION, "sentinel", "masters"),
            Route.get(EVENTS, "sentinel", "masters").taking("group", "after", "limit"));

    private final Inquiries inquiries;

    HistoryRoutes(Inquiries inquiries) {
        this.inquiries = inquiries;
    }

    static URI locationOf(String operationId) {
        return UriComponentsBuilder.fromPath(OPERATION).build(operationId);
    }

    @GetMapping(OPERATIONS)
    @Operation(summary = "The last failovers that this Sentinel led, tried or learnt of, oldest first")
    Mono<List<OperationReply>> operations() {
        return inquiries
                .ask(Sentinel::operations)
                .map(all -> all.stream().map(OperationReply::of).toList());
    }

    @GetMapping(OPERATION)
    @Operation(summary = "One failover: its progress, why it happened and why that replica won")
    Mono<OperationReply> operation(@PathVariable String id) {
        return operations()
                .flatMapIterable(all -> all)
                .filter(operation -> operation.id().equals(id))
                .next()
                .switchIfEmpty(Mono.error(() -> new Problem(
                        HttpStatus.NOT_FOUND,
                        "This Sentinel knows no operation '" + id
                                + "'; it keeps only its latest, and none across a restart")));
    }

    @GetMapping(EVENTS)
    @Operation(summary = "What this Sentinel saw and did, oldest first")
    Mono<List<EventReply>> events(
            @Parameter(description = "Only this group's.") @RequestParam @Nullable String group,
            @Parameter(
                            description = "Begin after this sequence number. Without it, the latest are given.",
                            schema = @Schema(type = "integer", format = "int64", minimum = "0"))
                    @RequestParam
                    @Nullable
                    String after,
            @Parameter(schema = @Schema(type = "integer", minimum = "1", maximum = "" + MAX_EVENTS))
                    @RequestParam(defaultValue = "100")
                    String limit) {
        long most = Input.number("limit", limit, 1, MAX_EVENTS);
        long seen = after == null ? -1 : Input.number("after", after, 0, Long.MAX_VALUE);
        return eventsOf(group)
                .map(events -> events.stream()
                        .skip(after == null ? Math.max(0, events.size() - most) : 0)
                        .filter(event -> event.sequence() > seen)
                        .limit(most)
                        .map(EventReply::of)
                        .toList());
    }

    /** A group that is no longer watched is known for as long as one of its events is. */
    private Mono<List<Event>> eventsOf(@Nullable String group) {
        Mono<List<Event>> all = inquiries.ask(Sentinel::events);
        if (group == null) {
            return all;
        }
        return all.map(events -> events.stream()
                        .filter(event -> event.group().equals(group))
                        .toList())
                .filterWhen(events -> events.isEmpty() ? watches(group) : Mono.just(true))
                .switchIfEmpty(Mono.error(() -> Inquiries.noSuchGroup(group)));
    }

    private Mono<Boolean> watches(String group) {
        return inquiries
                .view()
                .map(view -> view.groups().stream().anyMatch(each -> each.name().equals(group)));
    }
}
