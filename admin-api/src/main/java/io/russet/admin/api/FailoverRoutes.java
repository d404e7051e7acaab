package io.russet.admin.api;

import io.russet.admin.peers.Peers;
import io.russet.admin.peers.Reply;
import io.russet.admin.peers.Services;
import io.russet.admin.security.Role;
import io.russet.admin.survey.Roster;
import io.russet.nodeapi.routes.Begins;
import io.russet.nodeapi.work.Jobs;
import io.russet.service.api.Input;
import io.russet.service.api.Problem;
import io.russet.service.api.Route;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;

@RestController
@Tag(name = "Failover")
class FailoverRoutes {
    private static final String GROUPS = "/api/v1/groups";
    private static final String GROUP = GROUPS + "/{name}";
    private static final String FAILOVER = "/failover";

    static final List<Route> ROUTES = List.of(
            Role.VIEWER.on(Route.get(GROUPS)),
            Role.VIEWER.on(Route.get(GROUP)),
            Role.OPERATOR.on(Route.post(GROUP + FAILOVER).taking("dryRun")),
            Role.OPERATOR.on(Route.post(Deployment.NODE_PATH + FAILOVER).taking("dryRun")));

    private final Peers sentinels;
    private final Roster roster;
    private final Jobs jobs;

    FailoverRoutes(Services services, Roster roster, Jobs jobs) {
        sentinels = services.sentinels();
        this.roster = roster;
        this.jobs = jobs;
    }

    @GetMapping(GROUPS)
    @Operation(summary = "Every group that the Sentinels watch")
    Mono<ResponseEntity<Object>> groups() {
        return sentinels.exist() ? relay(sentinels.askAny(GROUPS)) : Mono.just(ResponseEntity.ok(List.of()));
    }

    @GetMapping(GROUP)
    @Operation(summary = "A group's primary, replicas, Sentinels, epoch and health")
    Mono<ResponseEntity<Object>> group(@PathVariable String name) {
        return relay(sentinels.askAny(pathOf(name)));
    }

    @PostMapping(GROUP + FAILOVER)
    @Operation(summary = "Have the Sentinels hand the primary's role to the best replica, with no write lost")
    @Begins
    Mono<ResponseEntity<Object>> failover(@PathVariable String name, @RequestParam @Nullable String dryRun) {
        return relay(sentinels.send(
                HttpMethod.POST, pathOf(name) + FAILOVER + "?dryRun=" + Input.flag("dryRun", dryRun), new byte[0]));
    }

    @PostMapping(Deployment.NODE_PATH + FAILOVER)
    @Operation(
            summary = "Make this replica the primary, with no write lost. For a cluster, or nodes without Sentinels.")
    @Begins
    Mono<ResponseEntity<Object>> promote(@PathVariable String node, @RequestParam @Nullable String dryRun) {
        boolean dry = Input.flag("dryRun", dryRun);
        String id = roster.node(node).name();
        return roster.survey()
                .map(picture -> Promotion.of(roster, picture, id))
                .map(promotion -> dry
                        ? ResponseEntity.ok(promotion.plan())
                        : jobs.start("FAILOVER", promotion::perform).accepted());
    }

    private String pathOf(String group) {
        if (!sentinels.exist()) {
            throw new Problem(HttpStatus.NOT_FOUND, "There are no groups, as russet.sentinels lists no Sentinel")
                    .with("code", "NO_SUCH_GROUP");
        }
        return GROUPS + "/" + Peers.segment(group);
    }

    private static Mono<ResponseEntity<Object>> relay(Mono<Reply> reply) {
        return Reply.relay(reply, "a Sentinel");
    }
}
