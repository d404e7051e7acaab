package io.russet.coordinator.api;

import io.russet.coordinator.ledger.Change;
import io.russet.coordinator.ledger.Ledger;
import io.russet.coordinator.model.Operation;
import io.russet.coordinator.model.Plan;
import io.russet.coordinator.model.Refusal;
import io.russet.coordinator.model.Shape;
import io.russet.coordinator.run.Workshop;
import io.russet.service.api.Input;
import io.russet.service.api.Route;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.parameters.RequestBody;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;

@RestController
@Tag(name = "Cluster")
class ClusterRoutes {
    private static final String PATH = "/api/v1/cluster";

    static final List<Route> ROUTES = List.of(Route.get(PATH), Route.put(PATH).taking("dryRun"));

    private final Desk desk;
    private final Workshop workshop;

    ClusterRoutes(Desk desk) {
        this.desk = desk;
        workshop = desk.workshop;
    }

    @GetMapping(PATH)
    @io.swagger.v3.oas.annotations.Operation(summary = "The cluster's actual and desired shape")
    Mono<ClusterReply> cluster() {
        return desk.answer(() -> {
            Ledger ledger = workshop.log().read();
            return new ClusterReply(
                    ClusterReply.Actual.of(workshop.surveyor().survey()),
                    ledger.desired(),
                    ledger.pursuit(),
                    ledger.running().map(Operation::id).orElse(null),
                    desk.reconciler.obstacle(),
                    workshop.log().leader());
        });
    }

    @PutMapping(PATH)
    @io.swagger.v3.oas.annotations.Operation(
            summary = "State the desired shape",
            requestBody =
                    @RequestBody(
                            required = true,
                            content =
                                    @Content(
                                            mediaType = "application/json",
                                            schema = @Schema(implementation = Shape.class))))
    @ApiResponse(
            responseCode = "202",
            description = "It has begun. Location leads to the operation.",
            content = @Content(schema = @Schema(implementation = OperationReply.class)))
    @ApiResponse(
            responseCode = "200",
            description = "The plan of a dry run.",
            content = @Content(schema = @Schema(implementation = Plan.class)))
    Mono<ResponseEntity<Object>> reshape(
            ServerHttpRequest request,
            @Parameter(description = "Give the plan and change nothing.", schema = @Schema(type = "boolean"))
                    @RequestParam
                    @Nullable
                    String dryRun) {
        boolean onlyPlan = Input.flag("dryRun", dryRun);
        return Input.body(request, ShapeReader.MAX_BYTES)
                .map(ShapeReader::read)
                .flatMap(shape -> desk.answer(() -> onlyPlan
                        ? ResponseEntity.ok()
                                .contentType(MediaType.APPLICATION_JSON)
                                .body(workshop.propose(shape))
                        : OperationRoutes.accepted(begin(shape))));
    }

    /** Stating the shape that is being pursued again gives that operation, so a request can be repeated. */
    private Operation begin(Shape shape) {
        desk.reconciler.requireAllowed(shape);
        Ledger ledger = workshop.log().read();
        Optional<Operation> running = ledger.running();
        if (running.isPresent()) {
            return running.filter(operation -> operation.shape().equals(shape) && !operation.cancelling())
                    .orElseThrow(() -> new Refusal(
                            Refusal.Code.BUSY,
                            "the operation " + ledger.lastId() + " is running; wait for it or cancel it"));
        }
        Operation operation = Operation.pending(Operation.Kind.RESHAPE, shape, workshop.propose(shape));
        workshop.log().change(Change.begin(operation, ledger));
        return operation;
    }
}
