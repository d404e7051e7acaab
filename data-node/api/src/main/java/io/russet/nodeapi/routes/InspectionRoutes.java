package io.russet.nodeapi.routes;

import io.russet.nodeapi.inspect.ClientRow;
import io.russet.nodeapi.inspect.Directives;
import io.russet.nodeapi.inspect.KeyPage;
import io.russet.nodeapi.inspect.SlowCall;
import io.russet.nodeapi.inspect.TopKeys;
import io.russet.nodeapi.inspect.UserRules;
import io.russet.nodeapi.inspect.ValuePage;
import io.russet.nodeapi.link.Shown;
import io.russet.nodeapi.link.Target;
import io.russet.service.api.Problem;
import io.russet.service.api.Route;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/** The routes that only read. Each one's permission is the command that it stands for. */
@RestController
@RequestMapping(Desk.PATH)
@Tag(name = "Node")
public class InspectionRoutes {
    private final Desk desk;

    InspectionRoutes(Desk desk) {
        this.desk = desk;
    }

    /** Those that show no value. */
    public static List<Route> overviews(String path) {
        return List.of(
                Route.get(path + "/info", "info"),
                Route.get(path + "/config", "config", "get", "*"),
                Route.get(path + "/users", "acl", "list"),
                Route.get(path + "/clients", "client", "list").taking("limit"),
                Route.get(path + "/slowlog", "slowlog", "get").taking("limit"),
                Route.get(path + "/hot-keys", "topkeys", "hot").taking("limit"),
                Route.get(path + "/big-keys", "topkeys", "bytes").taking("by", "limit"),
                Route.get(path + "/keys", "scan", "0").taking("db", "match", "type", "cursor", "limit"));
    }

    /** The node checks the key's own permission. */
    public static Route value(String path) {
        return Route.get(path + "/value", "select", "0").taking("key", "db", "cursor", "limit");
    }

    @GetMapping("/info")
    @Operation(summary = "All of INFO, by section")
    Mono<Map<String, Map<String, String>>> info(ServerWebExchange exchange) {
        return desk.ask(
                exchange, Target.BRIEF, (node, session) -> session.info("all").sections());
    }

    @GetMapping("/config")
    @Operation(summary = "Every directive, with secrets hidden")
    Mono<Map<String, String>> config(ServerWebExchange exchange) {
        return desk.ask(exchange, Target.BRIEF, (node, session) -> {
            Map<String, String> values = Directives.read(session);
            values.replaceAll(Directives::shown);
            return values;
        });
    }

    @GetMapping("/users")
    @Operation(summary = "The rules of each ACL user, with passwords hidden")
    Mono<Map<String, String>> users(ServerWebExchange exchange) {
        return desk.ask(exchange, Target.BRIEF, (node, session) -> {
            Map<String, String> users = UserRules.read(session);
            users.replaceAll((name, rules) -> UserRules.shown(rules));
            return users;
        });
    }

    @GetMapping("/clients")
    @Operation(summary = "The clients that hold the most memory")
    Mono<List<ClientRow>> clients(ServerWebExchange exchange, @RequestParam(defaultValue = "100") String limit) {
        int most = Parameters.limit(limit);
        return desk.ask(exchange, Target.BRIEF, (node, session) -> ClientRow.read(node, session, most));
    }

    @GetMapping("/slowlog")
    @Operation(summary = "The latest slow commands")
    Mono<List<SlowCall>> slowlog(ServerWebExchange exchange, @RequestParam(defaultValue = "100") String limit) {
        int most = Parameters.limit(limit);
        return desk.ask(
                exchange,
                Target.BRIEF,
                (node, session) -> SlowCall.read(node, session, most, desk.showsValues(exchange)));
    }

    @GetMapping("/hot-keys")
    @Operation(summary = "The keys that commands have named most of late")
    Mono<List<TopKeys.HotKey>> hotKeys(ServerWebExchange exchange, @RequestParam(defaultValue = "10") String limit) {
        int most = Parameters.limit(limit);
        return desk.ask(exchange, Target.BRIEF, (node, session) -> TopKeys.hot(node, session, most));
    }

    @GetMapping("/big-keys")
    @Operation(summary = "The largest keys, by bytes or elements. The node walks all its keys, between other requests.")
    Mono<List<TopKeys.BigKey>> bigKeys(
            ServerWebExchange exchange,
            @RequestParam(defaultValue = "bytes") String by,
            @RequestParam(defaultValue = "10") String limit) {
        TopKeys.Measure measure = Parameters.measure(by);
        int most = Parameters.limit(limit);
        return desk.ask(exchange, Target.PATIENT, (node, session) -> TopKeys.big(node, session, measure, most));
    }

    @GetMapping("/keys")
    @Operation(summary = "A page of keys. Go on with its cursor until that is null.")
    Mono<KeyPage> keys(
            ServerWebExchange exchange,
            @RequestParam(defaultValue = "0") String db,
            @RequestParam(defaultValue = "*") String match,
            @RequestParam @Nullable String type,
            @RequestParam(defaultValue = KeyPage.START) String cursor,
            @RequestParam(defaultValue = "100") String limit) {
        KeyPage.Search search = Parameters.search(db, match, type, limit);
        String from = KeyPage.checkCursor(cursor);
        return desk.ask(exchange, Target.BRIEF, (node, session) -> KeyPage.read(node, session, search, from));
    }

    @GetMapping("/value")
    @Operation(summary = "A page of one key's value")
    Mono<ValuePage> value(
            ServerWebExchange exchange,
            @Parameter(required = true) @RequestParam @Nullable String key,
            @RequestParam(defaultValue = "0") String db,
            @RequestParam(defaultValue = KeyPage.START) String cursor,
            @RequestParam(defaultValue = "100") String limit) {
        if (key == null) {
            throw Problem.inField("key", "expected the key, as the list of keys shows it");
        }
        ValuePage.Query query =
                new ValuePage.Query(Parameters.db(db), Shown.parse("key", key), cursor, Parameters.limit(limit));
        return desk.ask(exchange, Target.BRIEF, (node, session) -> ValuePage.read(node, session, query));
    }
}
