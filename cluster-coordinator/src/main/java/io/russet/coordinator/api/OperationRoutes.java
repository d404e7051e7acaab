package io.russet.coordinator.api;

import io.russet.coordinator.ledger.Change;
import io.russet.coordinator.ledger.RaftLog;
import io.russet.coordinator.model.Operation;
import io.russet.service.api.Problem;
import io.russet.service.api.Route;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.net.URI;
import java.util.List;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;

@RestController
@Tag(name = "Operations")
class OperationRoutes {
    private static final String ALL = "/api/v1/operations";
    private static final String ONE = ALL + "/{id}";
    private static final String CANCEL = ONE + "/cancel";

    static final List<Route> ROUTES = List.of(Route.get(ALL), Route.get(ONE), Route.post(CANCEL));

    private final Desk desk;
    private final RaftLog log;

    OperationRoutes(Desk desk) {
        this.desk = desk;
        log = desk.workshop.log();
    }

    /** The reply's type is fixed, so that no {@code Accept} header can fail a request that has had its effect. */
    static ResponseEntity<Object> accepted(Operation operation) {
        return ResponseEntity.accepted()
                .location(URI.create(ALL + "/" + operation.id()))
                .contentType(MediaType.APPLICATION_JSON)
                .body(OperationReply.of(operation));
    }

    @GetMapping(ALL)
    @io.swagger.v3.oas.annotations.Operation(summary = "The last 50 operations, newest first")
    Mono<List<OperationReply>> operations() {
        return desk.answer(
                () -> log.read().operations().stream().map(OperationReply::of).toList());
    }

    @GetMapping(ONE)
    @io.swagger.v3.oas.annotations.Operation(summary = "An operation's state and progress")
    Mono<OperationReply> operation(@PathVariable String id) {
        return desk.answer(() -> OperationReply.of(find(id)));
    }

    @PostMapping(CANCEL)
    @io.swagger.v3.oas.annotations.Operation(
            summary = "Stop an operation, and do nothing more until a shape is stated again")
    @ApiResponse(
            responseCode = "202",
            description = "It will stop.",
            content = @Content(schema = @Schema(implementation = OperationReply.class)))
    Mono<ResponseEntity<Object>> cancel(@PathVariable String id) {
        return desk.answer(() -> {
            log.change(Change.cancel(find(id).id()));
            return accepted(find(id));
        });
    }

    private Operation find(String id) {
        return log.read()
                .operation(id)
                .orElseThrow(() -> new Problem(HttpStatus.NOT_FOUND, "There is no such operation among the last 50"));
    }
}
