package io.russet.service.api;

import java.util.List;
import java.util.Set;
import org.springframework.http.HttpHeaders;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;

/**
 * Stands before every handler. The probes and metrics are open to all. Any other request passes only if it is one of the
 * routes and the judge permits it, so a handler that has no route cannot be reached.
 */
public final class Guard implements WebFilter {
    public static final Set<String> OPEN = Set.of(
            "/actuator/health", "/actuator/health/liveness", "/actuator/health/readiness", "/actuator/prometheus");

    private final List<Route> routes;
    private final Judge judge;

    public Guard(List<Route> routes, Judge judge) {
        this.routes = routes;
        this.judge = judge;
    }

    @Override
    public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
        exchange.getResponse().getHeaders().set("X-Content-Type-Options", "nosniff");
        if (OPEN.contains(exchange.getRequest().getPath().value())) {
            return chain.filter(exchange);
        }
        exchange.getResponse().getHeaders().setCacheControl("no-store");
        return Mono.defer(() -> check(exchange.getRequest())).then(Mono.defer(() -> chain.filter(exchange)));
    }

    private Mono<Void> check(ServerHttpRequest request) {
        HttpHeaders headers = request.getHeaders();
        Caller caller = Caller.of(request);
        Route route = Route.find(routes, request).orElse(null);
        if (route == null) {
            return judge.admit(caller).then(Mono.error(Route.missing(routes, request)));
        }
        Browsers.refuseChangeFromAnotherSite(request);
        return judge.permit(caller, route.permissionFor(request.getPath()))
                .then(Mono.justOrEmpty(Browsers.dnsName(headers)).flatMap(name -> judge.acceptName(caller, name)))
                .then(Mono.defer(() -> Input.refuseUnknown(request, route)));
    }
}
