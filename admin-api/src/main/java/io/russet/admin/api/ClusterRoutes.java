package io.russet.admin.api;

import io.russet.admin.peers.Missing;
import io.russet.admin.peers.Peers;
import io.russet.admin.peers.Reply;
import io.russet.admin.peers.Services;
import io.russet.admin.security.Audit;
import io.russet.admin.security.Role;
import io.russet.admin.survey.NodeView;
import io.russet.admin.survey.Picture;
import io.russet.admin.survey.Roster;
import io.russet.nodeapi.link.NodeFailure;
import io.russet.nodeapi.routes.Begins;
import io.russet.nodeapi.routes.Bodies;
import io.russet.service.api.Input;
import io.russet.service.api.Problem;
import io.russet.service.api.Route;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.parameters.RequestBody;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

@RestController
@Tag(name = "Cluster")
class ClusterRoutes {
    private static final String PATH = "/api/v1/cluster";
    private static final String COORDINATOR = "the coordinator";
    private static final int MAX_SHAPE_BYTES = 256 * 1024;

    static final List<Route> ROUTES = List.of(
            Role.VIEWER.on(Route.get(PATH)), Role.OPERATOR.on(Route.put(PATH).taking("dryRun")));

    private final Peers coordinators;
    private final Roster roster;

    ClusterRoutes(Services services, Roster roster) {
        coordinators = services.coordinators();
        this.roster = roster;
    }

    @GetMapping(PATH)
    @Operation(
            summary =
                    "The cluster's actual and desired shape, from the coordinator. Without its answer, only the actual one.")
    Mono<JsonNode> cluster() {
        Mono<Reply> asked = coordinators.exist()
                ? coordinators.askAny(PATH)
                : Mono.error(NodeFailure.because("russet.coordinators lists none"));
        return asked.<JsonNode>map(reply ->
                        marked((ObjectNode) reply.json(), roster.latest().missing()))
                .onErrorResume(
                        NodeFailure.class, e -> Mono.just(fromNodes(roster.latest(), Missing.of(COORDINATOR, e))));
    }

    @PutMapping(PATH)
    @Operation(summary = "State the desired shape. With dryRun=true, the plan.")
    @RequestBody(
            required = true,
            content =
                    @Content(
                            mediaType = Bodies.JSON,
                            schema = @Schema(type = "object", example = "{\"shards\":4,\"replicasPerShard\":1}")))
    @Begins
    Mono<ResponseEntity<Object>> reshape(ServerWebExchange exchange, @RequestParam @Nullable String dryRun) {
        String path = PATH + "?dryRun=" + Input.flag("dryRun", dryRun);
        return Input.body(exchange.getRequest(), MAX_SHAPE_BYTES).flatMap(body -> {
            Audit.describe(
                    exchange,
                    Input.object(body, "{\"shards\":4,\"replicasPerShard\":1}").toString());
            if (!coordinators.exist()) {
                throw new Problem(HttpStatus.CONFLICT, "This needs a coordinator, and russet.coordinators lists none")
                        .with("code", "NO_COORDINATOR");
            }
            return Reply.relay(coordinators.send(HttpMethod.PUT, path, body), COORDINATOR);
        });
    }

    private static JsonNode fromNodes(Picture picture, Missing coordinator) {
        if (picture.mode() != Picture.Mode.CLUSTER && picture.nodes().stream().anyMatch(NodeView::up)) {
            throw new Problem(HttpStatus.NOT_FOUND, "The nodes are not in cluster mode");
        }
        ObjectNode cluster = JsonMapper.shared().createObjectNode();
        cluster.putObject("actual")
                .put("shards", picture.owners().count())
                .put(
                        "replicasPerShard",
                        picture.owners()
                                .mapToLong(owner -> picture.nodes().stream()
                                        .filter(node ->
                                                node.linked() && owner.id().equals(node.primary()))
                                        .count())
                                .min()
                                .orElse(0))
                .put("unownedSlots", picture.unownedSlots().text())
                .put("openSlots", picture.openSlots().text());
        return marked(
                cluster,
                Stream.concat(Stream.of(coordinator), picture.missing().stream())
                        .toList());
    }

    private static ObjectNode marked(ObjectNode answer, List<Missing> missing) {
        return answer.put("partial", !missing.isEmpty()).putPOJO("missing", missing);
    }
}
