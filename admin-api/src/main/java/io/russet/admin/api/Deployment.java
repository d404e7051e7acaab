package io.russet.admin.api;

import io.russet.admin.peers.Gathered;
import io.russet.admin.security.Audit;
import io.russet.admin.security.User;
import io.russet.admin.survey.Roster;
import io.russet.nodeapi.inspect.Change;
import io.russet.nodeapi.link.Session;
import io.russet.nodeapi.link.Target;
import io.russet.nodeapi.routes.Desk;
import io.russet.service.api.Input;
import io.russet.service.api.Problem;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.reactive.HandlerMapping;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/** Puts one question or order to many nodes. It is also the desk of the routes about one. */
public final class Deployment implements Desk {
    public static final String NODE_PATH = "/api/v1/nodes/{node}";

    private final Roster roster;

    public Deployment(Roster roster) {
        this.roster = roster;
    }

    @Override
    public Target node(ServerWebExchange exchange) {
        Map<String, String> parts = exchange.getRequiredAttribute(HandlerMapping.URI_TEMPLATE_VARIABLES_ATTRIBUTE);
        return roster.node(parts.getOrDefault("node", ""));
    }

    @Override
    public boolean showsValues(ServerWebExchange exchange) {
        return User.isOperator(exchange);
    }

    @Override
    public void describe(ServerWebExchange exchange, String summary) {
        Audit.describe(exchange, summary);
    }

    List<Target> all() {
        return roster.targets(roster.latest().nodes().stream());
    }

    List<Target> owners() {
        return roster.targets(roster.latest().owners());
    }

    static <T> Mono<Gathered<T>> gather(
            List<Target> nodes, Duration limit, BiFunction<String, Session, List<T>> question) {
        return Gathered.from(
                nodes, Target::name, node -> node.ask(limit, session -> question.apply(node.name(), session)));
    }

    /** The answer lists the nodes that have made the change. If none has, and one finds the input wrong, that is the answer. */
    Mono<ResponseEntity<Gathered<String>>> change(ServerWebExchange exchange, Change change, @Nullable String persist) {
        boolean saves = Input.flag("persist", persist);
        describe(exchange, change.summary());
        AtomicReference<@Nullable Problem> complaint = new AtomicReference<>();
        Mono<Gathered<String>> all = Gathered.from(
                        all(),
                        Target::name,
                        node -> node.ask(Target.BRIEF, session -> change.perform(session, saves))
                                .doOnError(Problem.class, complaint::set)
                                .thenReturn(List.of(node.name())))
                .flatMap(result -> {
                    Problem problem = complaint.get();
                    return problem != null && result.items().isEmpty() ? Mono.error(problem) : Mono.just(result);
                });
        // A caller that hangs up must not leave it made on only some.
        return Mono.fromFuture(all::toFuture, true)
                .map(result -> ResponseEntity.status(result.partial() ? HttpStatus.MULTI_STATUS : HttpStatus.OK)
                        .contentType(MediaType.APPLICATION_JSON)
                        .body(result));
    }
}
