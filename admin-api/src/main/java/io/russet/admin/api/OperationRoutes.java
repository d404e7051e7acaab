package io.russet.admin.api;

import io.russet.admin.peers.Gathered;
import io.russet.admin.peers.Missing;
import io.russet.admin.peers.Peers;
import io.russet.admin.peers.Reply;
import io.russet.admin.peers.Services;
import io.russet.admin.security.Role;
import io.russet.nodeapi.routes.Begins;
import io.russet.nodeapi.work.Job;
import io.russet.nodeapi.work.Jobs;
import io.russet.service.api.Problem;
import io.russet.service.api.Route;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** The operations of the Sentinels, of the coordinator and of this process, as one list. */
@RestController
@Tag(name = "Operations")
class OperationRoutes {
    private static final String ALL = "/api/v1/operations";
    private static final String ONE = ALL + "/{id}";
    private static final String CANCEL = ONE + "/cancel";

    static final List<Route> ROUTES = List.of(
            Role.VIEWER.on(Route.get(ALL)), Role.VIEWER.on(Route.get(ONE)), Role.OPERATOR.on(Route.post(CANCEL)));

    private final Services services;
    private final Jobs jobs;

    OperationRoutes(Services services, Jobs jobs) {
        this.services = services;
        this.jobs = jobs;
    }

    @GetMapping(ALL)
    @Operation(
            summary =
                    "The latest operations, newest first. Each has an id, a source, a kind, a state, its progress and its step.")
    Mono<Gathered<JsonNode>> operations() {
        return all().map(all -> all.map(items ->
                items.stream().filter(operation -> !isHearsay(operation, items)).toList()));
    }

    private Mono<Gathered<JsonNode>> all() {
        Peers coordinators = services.coordinators();
        Mono<Gathered<JsonNode>> reshapes = Gathered.from(
                coordinators.exist() ? List.of("the coordinator") : List.<String>of(),
                name -> name,
                name -> coordinators.askAny(ALL).map(Reply::items));
        return Mono.zip(services.sentinels().askAll(ALL), reshapes)
                .map(both -> both.getT1()
                        .map(all -> from("sentinel", all))
                        .plus(both.getT2().map(all -> from("coordinator", all)))
                        .plus(new Gathered<>(own(jobs.all()), List.of()))
                        .map(OperationRoutes::newestFirst));
    }

    @GetMapping(ONE)
    @Operation(summary = "One operation")
    Mono<JsonNode> operation(@PathVariable String id) {
        return Mono.justOrEmpty(jobs.find(id))
                .map(job -> own(List.of(job)).get(0))
                .switchIfEmpty(Mono.defer(this::all)
                        .map(all -> all.items().stream()
                                .filter(operation ->
                                        operation.path("id").asString("").equals(id))
                                .findFirst()
                                .orElseThrow(() -> all.partial()
                                        ? new Problem(
                                                HttpStatus.SERVICE_UNAVAILABLE,
                                                "None that answers knows this operation; "
                                                        + Missing.sentence(all.missing()))
                                        : new Problem(
                                                        HttpStatus.NOT_FOUND,
                                                        "There is no such operation among the latest")
                                                .with("field", "id"))));
    }

    @PostMapping(CANCEL)
    @Operation(summary = "Stop an operation of the coordinator's. What has moved stays moved.")
    @Begins
    Mono<ResponseEntity<Object>> cancel(@PathVariable String id) {
        return operation(id)
                .flatMap(operation -> operation.path("source").asString("").equals("coordinator")
                        ? Reply.relay(
                                services.coordinators()
                                        .send(HttpMethod.POST, ALL + "/" + Peers.segment(id) + "/cancel", new byte[0]),
                                "the coordinator")
                        : Mono.error(
                                new Problem(HttpStatus.CONFLICT, "Only the coordinator's operations can be cancelled")
                                        .with("code", "NOT_CANCELLABLE")));
    }

    private static List<JsonNode> own(List<Job> jobs) {
        return from(
                "admin",
                jobs.stream().<JsonNode>map(JsonMapper.shared()::valueToTree).toList());
    }

    private static List<JsonNode> from(String source, List<JsonNode> operations) {
        return operations.stream()
                .<JsonNode>map(operation -> ((ObjectNode) operation).put("source", source))
                .toList();
    }

    /** Every Sentinel lists a failover, but only its leader knows why it happened. Without that one, the first stands for the rest. */
    private static boolean isHearsay(JsonNode operation, List<JsonNode> all) {
        return isObserved(operation)
                && !operation.equals(all.stream()
                        .filter(other -> other.path("group").equals(operation.path("group"))
                                && other.path("epoch").equals(operation.path("epoch")))
                        .min(Comparator.comparing(OperationRoutes::isObserved))
                        .orElse(operation));
    }

    private static boolean isObserved(JsonNode operation) {
        return operation.path("kind").asString("").equals("OBSERVED");
    }

    private static List<JsonNode> newestFirst(List<JsonNode> all) {
        return all.stream()
                .sorted(Comparator.comparing((JsonNode operation) ->
                                Instant.parse(operation.path("startedAt").asString()))
                        .reversed())
                .toList();
    }
}
