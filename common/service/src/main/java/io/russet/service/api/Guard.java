package io.russet.service.api;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatus;
import org.springframework.http.server.PathContainer;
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
    private static final Set<String> OPEN = Set.of(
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
        Caller caller =
                Caller.of(requireNonNull(request.getRemoteAddress()), headers.getFirst(HttpHeaders.AUTHORIZATION));
        PathContainer path = request.getPath();
        List<Route> here =
                routes.stream().filter(route -> route.path().matches(path)).toList();
        Route route = here.stream()
                .filter(each -> each.answers(request.getMethod()))
                .findFirst()
                .orElse(null);
        if (route == null) {
            return judge.admit(caller).then(Mono.error(noRoute(here)));
        }
        if (!route.method().equals(HttpMethod.GET) && Browsers.isFromAnotherSite(headers)) {
            throw new Problem(HttpStatus.FORBIDDEN, "A page from another origin may not make changes");
        }
        return judge.permit(caller, route.permissionFor(path))
                .then(Mono.justOrEmpty(Browsers.dnsName(headers)).flatMap(name -> judge.acceptName(caller, name)))
                .then(Mono.defer(() -> Input.refuseUnknown(request, route)));
    }

    private static Problem noRoute(List<Route> atThisPath) {
        if (atThisPath.isEmpty()) {
            return new Problem(HttpStatus.NOT_FOUND, "There is no such route; /v3/api-docs lists them");
        }
        String methods = atThisPath.stream().map(route -> route.method().name()).collect(Collectors.joining(", "));
        return new Problem(HttpStatus.METHOD_NOT_ALLOWED, "This route takes only " + methods)
                .withHeader(HttpHeaders.ALLOW, methods);
    }
}
