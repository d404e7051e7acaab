package io.russet.admin.api;

import io.russet.admin.peers.Gathered;
import io.russet.admin.security.Role;
import io.russet.nodeapi.inspect.Directives;
import io.russet.nodeapi.inspect.UserRules;
import io.russet.nodeapi.link.Session;
import io.russet.nodeapi.link.Target;
import io.russet.nodeapi.routes.Bodies;
import io.russet.nodeapi.routes.Parameters;
import io.russet.service.api.Input;
import io.russet.service.api.Problem;
import io.russet.service.api.Route;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.parameters.RequestBody;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

@RestController
@Tag(name = "Configuration and users")
class SettingRoutes {
    private static final String CONFIG = "/api/v1/config";
    private static final String USERS = "/api/v1/users";
    private static final String USER = USERS + "/{name}";

    static final List<Route> ROUTES = List.of(
            Role.VIEWER.on(Route.get(CONFIG).taking("drift")),
            Role.OPERATOR.on(Route.put(CONFIG).taking("persist")),
            Role.VIEWER.on(Route.get(USERS)),
            Role.OPERATOR.on(Route.put(USER).taking("persist")),
            Role.OPERATOR.on(Route.delete(USER).taking("persist")));

    /** The directives that say where a node is, or whom it follows. */
    private static final Pattern OWN = Pattern.compile(
            "(|tls-|http-|cluster-)port|bind(-source-addr)?|unixsocket|dir|.*(file|filename|dirname)|(replica|slave)of|(replica|slave|cluster)-announce-.*");

    private final Deployment deployment;

    SettingRoutes(Deployment deployment) {
        this.deployment = deployment;
    }

    @GetMapping(CONFIG)
    @Operation(
            summary =
                    "Every directive and the nodes' values for it. With drift=true, only those on which they disagree.")
    Mono<Gathered<Setting>> config(@RequestParam @Nullable String drift) {
        boolean onlyDrift = Input.flag("drift", drift);
        return reports(Directives::read)
                .map(all ->
                        all.map(reports -> Setting.compare(reports, Directives::shown, SettingRoutes::drifts).stream()
                                .filter(setting -> !onlyDrift || setting.drift())
                                .toList()));
    }

    @PutMapping(CONFIG)
    @Operation(
            summary = "Set directives on all nodes. With persist=true they rewrite their files. 207 if some have not.")
    @RequestBody(
            required = true,
            content = @Content(mediaType = Bodies.JSON, schema = @Schema(implementation = Bodies.DirectivesBody.class)))
    Mono<ResponseEntity<Gathered<String>>> configure(
            ServerWebExchange exchange, @RequestParam @Nullable String persist) {
        return Input.body(exchange.getRequest(), Parameters.MAX_BODY_BYTES)
                .map(Directives::parse)
                .flatMap(change -> {
                    change.values().keySet().stream()
                            .filter(name -> name.matches("(|tls-|http-|cluster-)port"))
                            .findFirst()
                            .ifPresent(name -> {
                                throw Problem.inField(name, "each node needs its own; set it on one");
                            });
                    return deployment.change(exchange, change, persist);
                });
    }

    @GetMapping(USERS)
    @Operation(summary = "Every ACL user and the nodes' rules for it")
    Mono<Gathered<Setting>> users() {
        return reports(UserRules::read)
                .map(all -> all.map(reports ->
                        Setting.compare(reports, (name, rules) -> UserRules.shown(rules), (name, variants) -> true)));
    }

    @PutMapping(USER)
    @Operation(summary = "Create an ACL user on all nodes, or replace all its rules. 207 if some have not.")
    @RequestBody(
            required = true,
            content = @Content(mediaType = Bodies.JSON, schema = @Schema(implementation = Bodies.RulesBody.class)))
    Mono<ResponseEntity<Gathered<String>>> putUser(
            ServerWebExchange exchange, @PathVariable String name, @RequestParam @Nullable String persist) {
        return Input.body(exchange.getRequest(), Parameters.MAX_BODY_BYTES)
                .flatMap(body -> deployment.change(exchange, UserRules.parse(name, body), persist));
    }

    @DeleteMapping(USER)
    @Operation(summary = "Delete an ACL user on all nodes that have it. 207 if some have not.")
    Mono<ResponseEntity<Gathered<String>>> deleteUser(
            ServerWebExchange exchange, @PathVariable String name, @RequestParam @Nullable String persist) {
        return deployment.change(exchange, new UserRules(name, List.of()), persist);
    }

    private Mono<Gathered<Setting.Report>> reports(Function<Session, Map<String, String>> read) {
        return Deployment.gather(
                deployment.all(),
                Target.BRIEF,
                (node, session) -> List.of(new Setting.Report(node, read.apply(session))));
    }

    /** That a version or a product lacks a directive is no disagreement. */
    private static boolean drifts(String name, List<Setting.Variant> variants) {
        return !OWN.matcher(name).matches()
                && variants.stream().filter(variant -> variant.value() != null).count() > 1;
    }
}
