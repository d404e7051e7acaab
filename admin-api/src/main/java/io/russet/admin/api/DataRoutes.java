package io.russet.admin.api;

import io.russet.admin.security.Role;
import io.russet.admin.survey.NodeView;
import io.russet.admin.survey.Picture;
import io.russet.admin.survey.Roster;
import io.russet.nodeapi.link.Target;
import io.russet.nodeapi.routes.Begins;
import io.russet.nodeapi.routes.Bodies;
import io.russet.nodeapi.routes.Parameters;
import io.russet.nodeapi.work.Jobs;
import io.russet.nodeapi.work.Saving;
import io.russet.nodeapi.work.Uploads;
import io.russet.protocol.bytes.HashSlot;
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
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

@RestController
@Tag(name = "Files")
class DataRoutes {
    private static final String SAVE = "/api/v1/save";
    private static final String REWRITE = "/api/v1/rewrite";
    private static final String BACKUP = "/api/v1/backup";

    static final List<Route> ROUTES = Stream.of(
                    Route.post(SAVE), Route.post(REWRITE), Route.put(BACKUP).taking("mode", "skipMoving", "dryRun"))
            .map(Role.OPERATOR::on)
            .toList();

    private final Deployment deployment;
    private final Roster roster;
    private final Jobs jobs;
    private final Uploads uploads;

    DataRoutes(Deployment deployment, Roster roster, Jobs jobs, Uploads uploads) {
        this.deployment = deployment;
        this.roster = roster;
        this.jobs = jobs;
        this.uploads = uploads;
    }

    @PostMapping(SAVE)
    @Operation(summary = "Save the RDB file on each node in turn")
    @Begins
    ResponseEntity<Object> saveAll() {
        return Saving.SAVE.start(jobs, deployment.all()).accepted();
    }

    @PostMapping(REWRITE)
    @Operation(summary = "Rewrite the append-only file on each node in turn")
    @Begins
    ResponseEntity<Object> rewriteAll() {
        return Saving.REWRITE.start(jobs, deployment.all()).accepted();
    }

    @PutMapping(BACKUP)
    @Operation(
            summary = "Restore an RDB file, each key to the primary of its slot. The mode is empty, merge or replace.")
    @RequestBody(
            required = true,
            content = @Content(mediaType = Bodies.RDB, schema = @Schema(type = "string", format = "binary")))
    @Begins
    Mono<ResponseEntity<Object>> restoreAll(
            ServerWebExchange exchange,
            @RequestParam(defaultValue = "empty") String mode,
            @RequestParam @Nullable String skipMoving,
            @RequestParam @Nullable String dryRun) {
        return uploads.restore(
                exchange.getRequest(),
                Mono.defer(roster::survey).map(this::primaries),
                Parameters.terms(mode, skipMoving, dryRun));
    }

    private List<Target> primaries(Picture picture) {
        List<NodeView> owners = picture.owners().toList();
        int slots = owners.stream().mapToInt(NodeView::slotCount).sum();
        if (picture.mode() == Picture.Mode.CLUSTER ? slots != HashSlot.COUNT : owners.size() != 1) {
            throw new Problem(
                            HttpStatus.CONFLICT,
                            "It is not plain which primaries are meant, as the nodes are neither one group nor one whole cluster; restore to a node")
                    .with("code", "NO_OWNER");
        }
        return roster.targets(owners.stream());
    }
}
