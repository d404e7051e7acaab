package io.russet.app.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.russet.nodeapi.link.Callers;
import io.russet.nodeapi.link.Credentials;
import io.russet.nodeapi.link.Shown;
import io.russet.nodeapi.link.Target;
import io.russet.nodeapi.routes.AclJudge;
import io.russet.nodeapi.routes.ChangeRoutes;
import io.russet.nodeapi.routes.Desk;
import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.client.Addresses;
import io.russet.server.Node;
import io.russet.server.access.Verdict;
import io.russet.server.access.Visitor;
import io.russet.server.config.ClusterDirectives;
import io.russet.server.config.Config;
import io.russet.server.config.NetworkDirectives;
import io.russet.server.config.ReplicationDirectives;
import io.russet.service.api.Caller;
import io.russet.service.api.Judge;
import io.russet.service.api.Problem;
import io.russet.service.api.Route;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import reactor.core.publisher.Mono;

/** Serves the routes about this node by calling its own RESP port as the request's user, so that every command meets the ACL. */
final class OwnDesk implements Desk {
    static final String PATH = "/api/v1/node";

    private static final String SUMMARY = OwnDesk.class.getName();
    private static final Duration PATIENCE = Duration.ofSeconds(2);

    /** A question stays in the command thread's queue after its caller has given up. */
    private static final int MAX_UNANSWERED = 1024;

    private final Node node;
    private final Config config;
    private final Callers callers;
    private final Semaphore room = new Semaphore(MAX_UNANSWERED);

    OwnDesk(Node node, Config config, Callers callers) {
        this.node = node;
        this.config = config;
        this.callers = callers;
    }

    @Override
    public Target node(ServerWebExchange exchange) {
        int port = config.get(NetworkDirectives.PORT);
        if (port == 0) {
            throw new Problem(
                    HttpStatus.FORBIDDEN, "This node takes only TLS, and its HTTP port has none; use the admin API");
        }
        InetAddress bound = node.addresses().get(0);
        String host = !bound.isAnyLocalAddress()
                ? bound.getHostAddress()
                : bound instanceof Inet4Address ? "127.0.0.1" : "::1";
        Caller caller = Caller.of(exchange.getRequest());
        byte[] user = Objects.requireNonNullElse(caller.user(), new byte[0]);
        String address = Addresses.of(host, port);
        return callers.target(address, address, new Credentials(Bytes.wrap(user), Bytes.wrap(caller.password()), null));
    }

    /** Whoever may run {@code SLOWLOG GET} sees them there too. */
    @Override
    public boolean showsValues(ServerWebExchange exchange) {
        return true;
    }

    @Override
    public void describe(ServerWebExchange exchange, String summary) {
        exchange.getAttributes().put(SUMMARY, " " + summary);
    }

    /** Logs each change and download that the guard has let through, with its outcome. Refusals are in {@code ACL LOG}. */
    WebFilter auditor(List<Route> routes) {
        return (exchange, chain) -> {
            ServerHttpRequest request = exchange.getRequest();
            if (Route.find(routes, request).filter(ChangeRoutes::deservesRecord).isEmpty()) {
                return chain.filter(exchange);
            }
            Caller caller = Caller.of(request);
            byte[] user = caller.user();
            Consumer<String> log = outcome -> node.log()
                    .notice(Shown.text("HTTP " + request.getMethod() + " " + request.getPath()
                            + exchange.getAttributeOrDefault(SUMMARY, "") + ", by "
                            + (user == null ? "default" : new String(user, UTF_8))
                            + " from " + caller.address().getAddress().getHostAddress() + ": " + outcome));
            return chain.filter(exchange)
                    .doOnSuccess(done -> log.accept("done"))
                    .doOnError(failure -> log.accept("failed"))
                    .doOnCancel(() -> log.accept("abandoned"));
        };
    }

    Judge judge() {
        return new AclJudge(
                "node",
                this::judge,
                name -> Mono.just(name.equalsIgnoreCase(config.get(ReplicationDirectives.REPLICA_ANNOUNCE_IP))
                        || name.equalsIgnoreCase(config.get(ClusterDirectives.CLUSTER_ANNOUNCE_HOSTNAME))));
    }

    private Mono<Verdict> judge(Visitor visitor, String[] command) {
        Problem busy = new Problem(HttpStatus.SERVICE_UNAVAILABLE, "The node is busy or stopping")
                .withHeader(HttpHeaders.RETRY_AFTER, "1");
        return Mono.fromFuture(
                        () -> room.tryAcquire()
                                ? node.judge(visitor, command).whenComplete((verdict, failure) -> room.release())
                                : CompletableFuture.<Verdict>failedFuture(busy),
                        true)
                .timeout(PATIENCE, Mono.error(busy))
                .onErrorMap(RejectedExecutionException.class, stopped -> busy);
    }
}
