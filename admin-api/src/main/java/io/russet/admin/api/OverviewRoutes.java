package io.russet.admin.api;

import io.russet.admin.diagnosis.Diagnosis;
import io.russet.admin.diagnosis.Finding;
import io.russet.admin.peers.Gathered;
import io.russet.admin.peers.Missing;
import io.russet.admin.peers.Services;
import io.russet.admin.security.Audit;
import io.russet.admin.security.Role;
import io.russet.admin.survey.NodeView;
import io.russet.admin.survey.Picture;
import io.russet.admin.survey.Roster;
import io.russet.admin.watch.Sample;
import io.russet.admin.watch.Samples;
import io.russet.nodeapi.link.Target;
import io.russet.nodeapi.routes.Parameters;
import io.russet.service.api.Route;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;

@RestController
@Tag(name = "Overview")
class OverviewRoutes {
    private static final String TOPOLOGY = "/api/v1/topology";
    private static final String NODES = "/api/v1/nodes";
    private static final String DIAGNOSIS = "/api/v1/diagnosis";
    private static final String SAMPLES = "/api/v1/samples";
    private static final String AUDIT = "/api/v1/audit";

    static final List<Route> ROUTES = List.of(
            Role.VIEWER.on(Route.get(TOPOLOGY)),
            Role.VIEWER.on(Route.get(NODES)),
            Role.VIEWER.on(Route.get(Deployment.NODE_PATH)),
            Role.VIEWER.on(Route.get(DIAGNOSIS)),
            Role.VIEWER.on(Route.get(SAMPLES).taking("node")),
            Role.OPERATOR.on(Route.get(AUDIT).taking("limit")));

    private final Roster roster;
    private final Samples samples;
    private final Audit audit;
    private final Services services;

    /**
     * The deployment now.
     *
     * @param groups as the Sentinels last gave them
     * @param coordinated whether a coordinator is listed, so that a cluster's shape can be changed
     * @param findings as in the diagnosis
     */
    record Topology(
            Instant time,
            Picture.Mode mode,
            List<NodeView> nodes,
            List<JsonNode> groups,
            String unownedSlots,
            boolean coordinated,
            List<Finding> findings,
            boolean partial,
            List<Missing> missing) {}

    OverviewRoutes(Roster roster, Samples samples, Audit audit, Services services) {
        this.roster = roster;
        this.samples = samples;
        this.audit = audit;
        this.services = services;
    }

    @GetMapping(TOPOLOGY)
    @Operation(summary = "Every node with its role, primary, lag and slots, and the Sentinels' groups")
    Mono<Topology> topology() {
        return roster.survey()
                .map(picture -> new Topology(
                        picture.time(),
                        picture.mode(),
                        picture.nodes(),
                        picture.groups(),
                        picture.unownedSlots().text(),
                        services.coordinators().exist(),
                        Diagnosis.of(picture, samples::requestsPerSecond),
                        !picture.missing().isEmpty(),
                        picture.missing()));
    }

    @GetMapping(NODES)
    @Operation(summary = "The data nodes. If one is not up, the header Russet-Partial is true.")
    Mono<ResponseEntity<List<NodeView>>> nodes() {
        return roster.survey()
                .map(picture -> ResponseEntity.ok()
                        .header(
                                "Russet-Partial",
                                Boolean.toString(!picture.nodes().stream().allMatch(NodeView::up)))
                        .body(picture.nodes()));
    }

    @GetMapping(Deployment.NODE_PATH)
    @Operation(summary = "One data node")
    Mono<NodeView> node(@PathVariable String node) {
        Target known = roster.node(node);
        return roster.survey()
                .map(picture -> picture.find(picture.idOf(known.name())).orElseThrow());
    }

    @GetMapping(DIAGNOSIS)
    @Operation(summary = "What is wrong and what to do, worst first")
    Mono<Gathered<Finding>> diagnosis() {
        return roster.survey()
                .map(picture -> new Gathered<>(Diagnosis.of(picture, samples::requestsPerSecond), picture.missing()));
    }

    @GetMapping(SAMPLES)
    @Operation(
            summary =
                    "Requests, latency, hit rate and memory over the last minutes, of one node or of all primaries together")
    List<Sample> samples(@RequestParam @Nullable String node) {
        return samples.of(node == null ? Samples.ALL : roster.node(node).name());
    }

    @GetMapping(AUDIT)
    @Operation(summary = "The latest entries of the audit log, newest first")
    List<Audit.Entry> audit(@RequestParam(defaultValue = "100") String limit) {
        return audit.latest(Parameters.limit(limit));
    }
}
