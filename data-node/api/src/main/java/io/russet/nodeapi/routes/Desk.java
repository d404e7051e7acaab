package io.russet.nodeapi.routes;

import io.russet.nodeapi.link.NodeFailure;
import io.russet.nodeapi.link.Session;
import io.russet.nodeapi.link.Target;
import java.time.Duration;
import java.util.function.BiFunction;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/** What the routes need of the service that serves them. */
public interface Desk {
    String PATH_PROPERTY = "russet.node-path";
    String PATH = "${" + PATH_PROPERTY + "}";

    /** The node that the request is about. Throws a {@link Problem} if there is none. */
    Target node(ServerWebExchange exchange);

    boolean showsValues(ServerWebExchange exchange);

    /** Says what a change is, with no secret. */
    void describe(ServerWebExchange exchange, String summary);

    default <T> Mono<T> ask(ServerWebExchange exchange, Duration limit, BiFunction<String, Session, T> work) {
        Target node = node(exchange);
        return node.ask(limit, session -> work.apply(node.name(), session))
                .onErrorMap(NodeFailure.class, e -> e.toProblem(node.name()));
    }
}
