package io.russet.admin.api;

import io.russet.admin.peers.Gathered;
import io.russet.admin.security.Role;
import io.russet.nodeapi.inspect.ClientRow;
import io.russet.nodeapi.inspect.SlowCall;
import io.russet.nodeapi.inspect.TopKeys;
import io.russet.nodeapi.link.Target;
import io.russet.nodeapi.routes.Parameters;
import io.russet.service.api.Route;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.Comparator;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

@RestController
@Tag(name = "Clients and keys")
class ActivityRoutes {
    private static final String CLIENTS = "/api/v1/clients";
    private static final String SLOWLOG = "/api/v1/slowlog";
    private static final String HOT = "/api/v1/hot-keys";
    private static final String BIG = "/api/v1/big-keys";
    private static final String KEYS = "/api/v1/keys";

    static final List<Route> ROUTES = Stream.of(
                    Route.get(CLIENTS).taking("limit"),
                    Route.get(SLOWLOG).taking("limit"),
                    Route.get(HOT).taking("limit"),
                    Route.get(BIG).taking("by", "limit"),
                    Route.get(KEYS).taking("db", "match", "type", "cursor", "limit"))
            .map(Role.VIEWER::on)
            .toList();

    private final Deployment deployment;

    ActivityRoutes(Deployment deployment) {
        this.deployment = deployment;
    }

    @GetMapping(CLIENTS)
    @Operation(summary = "The clients of all nodes that hold the most memory")
    Mono<Gathered<ClientRow>> clients(@RequestParam(defaultValue = "100") String limit) {
        int most = Parameters.limit(limit);
        return Deployment.gather(deployment.all(), Target.BRIEF, (node, session) -> ClientRow.read(node, session, most))
                .map(all -> all.first(most, ClientRow.order()));
    }

    @GetMapping(SLOWLOG)
    @Operation(summary = "The latest slow commands of all nodes. A viewer gets no arguments.")
    Mono<Gathered<SlowCall>> slowlog(ServerWebExchange exchange, @RequestParam(defaultValue = "100") String limit) {
        int most = Parameters.limit(limit);
        boolean values = deployment.showsValues(exchange);
        return Deployment.gather(
                        deployment.all(), Target.BRIEF, (node, session) -> SlowCall.read(node, session, most, values))
                .map(all -> all.first(most, SlowCall.order()));
    }

    @GetMapping(HOT)
    @Operation(summary = "The keys that commands have named most of late, on any node")
    Mono<Gathered<TopKeys.HotKey>> hotKeys(@RequestParam(defaultValue = "10") String limit) {
        int most = Parameters.limit(limit);
        return Deployment.gather(deployment.all(), Target.BRIEF, (node, session) -> TopKeys.hot(node, session, most))
                .map(all -> all.map(ActivityRoutes::hottestCopies)
                        .first(most, Comparator.comparingLong(key -> -key.perSecond())));
    }

    /** A search may take long, so each node first shows that it is there. */
    @GetMapping(BIG)
    @Operation(
            summary =
                    "The primaries' largest keys, by bytes or elements. Each walks all its keys, between other requests.")
    Mono<Gathered<TopKeys.BigKey>> bigKeys(
            @RequestParam(defaultValue = "bytes") String by, @RequestParam(defaultValue = "10") String limit) {
        TopKeys.Measure measure = Parameters.measure(by);
        int most = Parameters.limit(limit);
        return Gathered.from(
                        deployment.owners(),
                        Target::name,
                        node -> node.ask(Target.BRIEF, session -> session.call("PING"))
                                .then(node.ask(
                                        Target.PATIENT, session -> TopKeys.big(node.name(), session, measure, most))))
                .map(all -> all.first(most, measure.order()));
    }

    @GetMapping(KEYS)
    @Operation(summary = "A page of the primaries' keys. Go on with its cursor until that is null.")
    Mono<KeyWalk.Page> keys(
            @RequestParam(defaultValue = "0") String db,
            @RequestParam(defaultValue = "*") String match,
            @RequestParam @Nullable String type,
            @RequestParam @Nullable String cursor,
            @RequestParam(defaultValue = "100") String limit) {
        return new KeyWalk(deployment.owners(), Parameters.search(db, match, type, limit)).from(cursor);
    }

    /** A replica also counts the writes that it repeats. */
    private static List<TopKeys.HotKey> hottestCopies(List<TopKeys.HotKey> keys) {
        return List.copyOf(keys.stream()
                .collect(Collectors.toMap(
                        key -> key.db() + " " + key.key(),
                        key -> key,
                        BinaryOperator.maxBy(Comparator.comparingLong(TopKeys.HotKey::perSecond))))
                .values());
    }
}
