package io.russet.nodeapi.routes;

import io.russet.nodeapi.inspect.Change;
import io.russet.nodeapi.inspect.Directives;
import io.russet.nodeapi.inspect.UserRules;
import io.russet.nodeapi.link.NodeFailure;
import io.russet.nodeapi.link.Target;
import io.russet.nodeapi.work.Backup;
import io.russet.nodeapi.work.Jobs;
import io.russet.nodeapi.work.Saving;
import io.russet.nodeapi.work.Uploads;
import io.russet.service.api.Input;
import io.russet.service.api.Problem;
import io.russet.service.api.Route;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.parameters.RequestBody;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.http.ContentDisposition;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The routes that change a node, or take all its data. Each one's permission is the command that it stands for. */
@RestController
@RequestMapping(Desk.PATH)
@Tag(name = "Node")
public class ChangeRoutes {
    private static final int MAX_DOWNLOADS = 2;

    private final Desk desk;
    private final Jobs jobs;
    private final Uploads uploads;
    private final Semaphore downloads = new Semaphore(MAX_DOWNLOADS);

    ChangeRoutes(Desk desk, Jobs jobs, Uploads uploads) {
        this.desk = desk;
        this.jobs = jobs;
        this.uploads = uploads;
    }

    public static List<Route> routes(String path) {
        return List.of(
                Route.put(path + "/config", "config", "set", "", "").taking("persist"),
                Route.put(path + "/users/{name}", "acl", "setuser", "{name}").taking("persist"),
                Route.delete(path + "/users/{name}", "acl", "deluser", "{name}").taking("persist"),
                Route.delete(path + "/clients/{client}", "client", "kill", "id", "{client}"),
                Route.delete(path + "/slowlog", "slowlog", "reset"),
                Route.post(path + "/save", "bgsave"),
                Route.post(path + "/rewrite", "bgrewriteaof"),
                Route.get(path + "/backup", "sync"),
                Route.put(path + "/backup", "flushall").taking("mode", "skipMoving", "dryRun"));
    }

    /** Whether it changes something, or takes all the data. */
    public static boolean deservesRecord(Route route) {
        return !route.method().equals(HttpMethod.GET)
                || route.path().getPatternString().endsWith("/backup");
    }

    @PutMapping("/config")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(summary = "Set directives, all or none. With persist=true the node rewrites its file.")
    @RequestBody(
            required = true,
            content = @Content(mediaType = Bodies.JSON, schema = @Schema(implementation = Bodies.DirectivesBody.class)))
    Mono<Void> configure(ServerWebExchange exchange, @RequestParam @Nullable String persist) {
        return Input.body(exchange.getRequest(), Parameters.MAX_BODY_BYTES)
                .flatMap(body -> change(exchange, Directives.parse(body), persist));
    }

    @PutMapping("/users/{name}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(summary = "Create an ACL user, or replace all its rules")
    @RequestBody(
            required = true,
            content = @Content(mediaType = Bodies.JSON, schema = @Schema(implementation = Bodies.RulesBody.class)))
    Mono<Void> putUser(ServerWebExchange exchange, @PathVariable String name, @RequestParam @Nullable String persist) {
        return Input.body(exchange.getRequest(), Parameters.MAX_BODY_BYTES)
                .flatMap(body -> change(exchange, UserRules.parse(name, body), persist));
    }

    @DeleteMapping("/users/{name}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(summary = "Delete an ACL user, if there is one")
    Mono<Void> deleteUser(
            ServerWebExchange exchange, @PathVariable String name, @RequestParam @Nullable String persist) {
        return change(exchange, new UserRules(name, List.of()), persist);
    }

    @DeleteMapping("/clients/{client}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(summary = "Disconnect a client")
    Mono<Void> kill(ServerWebExchange exchange, @PathVariable String client) {
        long id = Input.number("client", client, 1, Long.MAX_VALUE);
        return desk.ask(
                        exchange,
                        Target.BRIEF,
                        (node, session) ->
                                session.call("CLIENT", "KILL", "ID", id).number())
                .flatMap(killed -> killed > 0
                        ? Mono.empty()
                        : Mono.error(
                                new Problem(HttpStatus.NOT_FOUND, "There is no such client").with("field", "client")));
    }

    @DeleteMapping("/slowlog")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(summary = "Empty the slow log")
    Mono<Void> resetSlowlog(ServerWebExchange exchange) {
        return desk.ask(exchange, Target.BRIEF, (node, session) -> session.call("SLOWLOG", "RESET"))
                .then();
    }

    @PostMapping("/save")
    @Operation(summary = "Save the RDB file")
    @Begins
    ResponseEntity<Object> save(ServerWebExchange exchange) {
        return Saving.SAVE.start(jobs, List.of(desk.node(exchange))).accepted();
    }

    @PostMapping("/rewrite")
    @Operation(summary = "Rewrite the append-only file")
    @Begins
    ResponseEntity<Object> rewrite(ServerWebExchange exchange) {
        return Saving.REWRITE.start(jobs, List.of(desk.node(exchange))).accepted();
    }

    @GetMapping("/backup")
    @Operation(summary = "Download a fresh RDB file")
    @ApiResponse(
            responseCode = "200",
            description = "The file.",
            content = @Content(mediaType = Bodies.RDB, schema = @Schema(type = "string", format = "binary")))
    Mono<Void> backup(ServerWebExchange exchange) {
        Target node = desk.node(exchange);
        ServerHttpResponse response = exchange.getResponse();
        Flux<DataBuffer> pieces = Backup.of(node).map(piece -> {
            if (!response.isCommitted()) {
                response.getHeaders().setContentType(MediaType.APPLICATION_OCTET_STREAM);
                response.getHeaders()
                        .setContentDisposition(ContentDisposition.attachment()
                                .filename(node.name().replaceAll("[^\\w.]+", "-") + ".rdb")
                                .build());
            }
            return response.bufferFactory().wrap(piece);
        });
        return node.requireAnswer()
                .then(Mono.using(this::takeTurn, turn -> response.writeWith(pieces), Semaphore::release))
                .onErrorMap(NodeFailure.class, e -> e.toProblem(node.name()));
    }

    @PutMapping("/backup")
    @Operation(summary = "Restore an RDB file to this primary. The mode is empty, merge or replace.")
    @RequestBody(
            required = true,
            content = @Content(mediaType = Bodies.RDB, schema = @Schema(type = "string", format = "binary")))
    @Begins
    Mono<ResponseEntity<Object>> restore(
            ServerWebExchange exchange,
            @RequestParam(defaultValue = "empty") String mode,
            @RequestParam @Nullable String skipMoving,
            @RequestParam @Nullable String dryRun) {
        return uploads.restore(
                exchange.getRequest(),
                Mono.just(List.of(desk.node(exchange))),
                Parameters.terms(mode, skipMoving, dryRun));
    }

    private Semaphore takeTurn() {
        if (!downloads.tryAcquire()) {
            throw new Problem(HttpStatus.CONFLICT, MAX_DOWNLOADS + " backups are being downloaded already")
                    .with("code", "BUSY");
        }
        return downloads;
    }

    private Mono<Void> change(ServerWebExchange exchange, Change change, @Nullable String persist) {
        boolean saves = Input.flag("persist", persist);
        desk.describe(exchange, change.summary());
        return desk.ask(exchange, Target.BRIEF, (node, session) -> change.perform(session, saves))
                .then();
    }
}
