package io.russet.admin.security;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.russet.service.api.Browsers;
import io.russet.service.api.Guard;
import io.russet.service.api.Problem;
import io.russet.service.api.Route;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntConsumer;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpStatus;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;

/** The first filter. It turns away foreign names and pages, and has every request audited and counted once its status is known. */
@Order(Ordered.HIGHEST_PRECEDENCE)
public final class Doorway implements WebFilter {
    private final List<Route> routes;
    private final List<String> hosts;
    private final Audit audit;
    private final MeterRegistry meters;

    /** {@code hosts} are the DNS names that it answers to, beside addresses and localhost. */
    public Doorway(List<Route> routes, List<String> hosts, Audit audit, MeterRegistry meters) {
        this.routes = routes;
        this.hosts = hosts;
        this.audit = audit;
        this.meters = meters;
    }

    @Override
    public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
        ServerHttpRequest request = exchange.getRequest();
        if (Guard.OPEN.contains(request.getPath().value())) {
            return chain.filter(exchange);
        }
        Timer.Sample began = Timer.start(meters);
        AtomicBoolean ended = new AtomicBoolean();
        IntConsumer end = status -> {
            if (!ended.getAndSet(true)) {
                Optional<Route> asked = Route.find(routes, request);
                audit.record(exchange, asked, status);
                String route =
                        asked.map(found -> found.method() + " " + found.path()).orElse("none");
                began.stop(Timer.builder("russet.admin.requests")
                        .description("Time until the answer begins.")
                        .tags("route", route, "status", status / 100 + "xx")
                        .register(meters));
            }
        };
        exchange.getResponse()
                .beforeCommit(() -> Mono.fromRunnable(() -> end.accept(
                        Objects.requireNonNullElse(exchange.getResponse().getStatusCode(), HttpStatus.OK)
                                .value())));
        return Mono.defer(() -> {
                    check(request);
                    return chain.filter(exchange);
                })
                .doOnCancel(() -> end.accept(0));
    }

    private void check(ServerHttpRequest request) {
        Browsers.dnsName(request.getHeaders())
                .filter(name -> hosts.stream().noneMatch(name::equalsIgnoreCase))
                .ifPresent(name -> {
                    throw new Problem(
                                    HttpStatus.FORBIDDEN,
                                    "This service does not answer to the name '" + name
                                            + "'; use its address, or add the name to russet.hosts")
                            .with("field", "Host");
                });
        Browsers.refuseChangeFromAnotherSite(request);
    }
}
