package io.russet.admin.security;

import io.russet.service.api.Browsers;
import io.russet.service.api.Caller;
import io.russet.service.api.Guard;
import io.russet.service.api.Input;
import io.russet.service.api.Problem;
import io.russet.service.api.Route;
import java.util.List;
import java.util.Locale;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.security.authentication.ReactiveAuthenticationManager;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.web.server.SecurityWebFiltersOrder;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.web.server.WebFilterChainProxy;
import org.springframework.security.web.server.authentication.AuthenticationWebFilter;
import org.springframework.security.web.server.firewall.StrictServerWebExchangeFirewall;
import org.springframework.security.web.server.util.matcher.ServerWebExchangeMatcher;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilterChain;
import org.springframework.web.server.session.CookieWebSessionIdResolver;
import org.springframework.web.server.session.DefaultWebSessionManager;
import org.springframework.web.server.session.WebSessionManager;
import reactor.core.publisher.Mono;

/** Spring Security's chain. Only the routes are let through, each to its role, so a handler without a route cannot be reached. */
public final class Rules {
    private static final String POLICY =
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self';"
                    + " base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private final List<Route> routes;

    private Rules(List<Route> routes) {
        this.routes = routes;
    }

    public static WebFilterChainProxy filter(List<Route> routes, Passwords passwords, Oidc oidc) {
        Rules rules = new Rules(routes);
        AuthenticationWebFilter basic = new AuthenticationWebFilter(passwords);
        basic.setServerAuthenticationConverter(Passwords::convert);
        basic.setAuthenticationFailureHandler((filtered, failure) -> {
            Audit.describe(filtered.getExchange(), "wrong password");
            return askToSignIn(filtered.getExchange(), failure);
        });
        ReactiveAuthenticationManager tokens = oidc.manager();
        WebFilterChainProxy proxy = new WebFilterChainProxy(ServerHttpSecurity.http()
                .headers(headers -> headers.contentSecurityPolicy(policy -> policy.policyDirectives(POLICY))
                        .referrerPolicy(Customizer.withDefaults())
                        .hsts(hsts -> hsts.includeSubdomains(false)))
                .requestCache(ServerHttpSecurity.RequestCacheSpec::disable)
                .logout(ServerHttpSecurity.LogoutSpec::disable)
                .addFilterBefore(
                        (exchange, chain) -> exchange.getSession()
                                .flatMap(SessionRoutes::endIfOld)
                                .then(Mono.defer(() -> chain.filter(exchange))),
                        SecurityWebFiltersOrder.CSRF)
                .csrf(csrf -> csrf.requireCsrfProtectionMatcher(Rules::ridesOnCookie)
                        .accessDeniedHandler((exchange, denial) -> Mono.error(new Problem(
                                        HttpStatus.FORBIDDEN,
                                        "With a cookie, a change needs the session's X-CSRF-TOKEN")
                                .with("field", "X-CSRF-TOKEN"))))
                .addFilterAt(basic, SecurityWebFiltersOrder.HTTP_BASIC)
                .oauth2ResourceServer(server -> server.authenticationManagerResolver(exchange -> Mono.just(tokens))
                        .authenticationEntryPoint(Rules::askToSignIn))
                .exceptionHandling(handling -> handling.authenticationEntryPoint(Rules::askToSignIn)
                        .accessDeniedHandler((exchange, denial) -> Mono.error(rules.refusal(exchange))))
                .addFilterBefore(Rules::noteUser, SecurityWebFiltersOrder.AUTHORIZATION)
                .authorizeExchange(rules::authorize)
                .addFilterAfter(rules::checkInput, SecurityWebFiltersOrder.AUTHORIZATION)
                .build());
        StrictServerWebExchangeFirewall firewall = new StrictServerWebExchangeFirewall();
        // The names of users and groups may hold any byte. Routes match whole segments, so these cannot make one path
        // pass for another.
        firewall.setAllowUrlEncodedSlash(true);
        firewall.setAllowUrlEncodedPercent(true);
        firewall.setAllowBackSlash(true);
        proxy.setFirewall(firewall);
        proxy.setExchangeRejectedHandler((exchange, rejection) ->
                Mono.error(Problem.inField("request", "its path, method or a header has what is not allowed there")));
        return proxy;
    }

    /** Its name has the port, as a browser gives a cookie to all ports of a host. */
    public static WebSessionManager sessions(int port) {
        CookieWebSessionIdResolver cookie = new CookieWebSessionIdResolver();
        cookie.setCookieName("russet-" + port);
        cookie.addCookieInitializer(builder -> builder.sameSite("Strict"));
        DefaultWebSessionManager manager = new DefaultWebSessionManager();
        manager.setSessionIdResolver(cookie);
        return manager;
    }

    private void authorize(ServerHttpSecurity.AuthorizeExchangeSpec rules) {
        rules.pathMatchers(HttpMethod.GET, Guard.OPEN.toArray(String[]::new)).permitAll();
        for (Route route : routes) {
            ServerHttpSecurity.AuthorizeExchangeSpec.Access access =
                    rules.matchers(exchange -> matchIf(route.answers(exchange.getRequest())));
            String permission = route.permission().get(0);
            if (permission.equals(Role.ANYONE)) {
                access.permitAll();
            } else {
                access.hasAuthority(Role.valueOf(permission).name());
            }
        }
        rules.anyExchange().denyAll();
    }

    private Problem refusal(ServerWebExchange exchange) {
        return Route.find(routes, exchange.getRequest())
                .map(route -> new Problem(
                        HttpStatus.FORBIDDEN,
                        "This takes the role " + route.permission().get(0).toLowerCase(Locale.ROOT)))
                .orElseGet(() -> Route.missing(routes, exchange.getRequest()));
    }

    private Mono<Void> checkInput(ServerWebExchange exchange, WebFilterChain chain) {
        return Mono.justOrEmpty(Route.find(routes, exchange.getRequest()))
                .filter(route -> !route.permission().contains(Role.ANYONE))
                .flatMap(route -> Input.refuseUnknown(exchange.getRequest(), route))
                .then(Mono.defer(() -> chain.filter(exchange)));
    }

    private static Mono<Void> noteUser(ServerWebExchange exchange, WebFilterChain chain) {
        return exchange.<Authentication>getPrincipal()
                .doOnNext(signedIn -> User.note(exchange, signedIn))
                .then(Mono.defer(() -> chain.filter(exchange)));
    }

    /** A page cannot set Authorization. What a browser adds by itself is stopped by the {@link Doorway}. */
    private static Mono<ServerWebExchangeMatcher.MatchResult> ridesOnCookie(ServerWebExchange exchange) {
        ServerHttpRequest request = exchange.getRequest();
        return exchange.getSession()
                .flatMap(session -> matchIf(Browsers.isChange(request)
                        && session.isStarted()
                        && !request.getHeaders().containsHeader(HttpHeaders.AUTHORIZATION)));
    }

    /** The console has a form of its own, so a browser is not made to ask. */
    private static Mono<Void> askToSignIn(ServerWebExchange exchange, AuthenticationException failure) {
        HttpHeaders headers = exchange.getRequest().getHeaders();
        String detail = headers.containsHeader(HttpHeaders.AUTHORIZATION)
                ? String.valueOf(failure.getMessage())
                : "Sign in with a password or a token";
        boolean fromPage = headers.containsHeader("X-Requested-With")
                || headers.getOrEmpty(HttpHeaders.ACCEPT).contains(MediaType.TEXT_EVENT_STREAM_VALUE);
        return Mono.error(
                fromPage
                        ? new Problem(HttpStatus.UNAUTHORIZED, detail)
                                .withHeader(HttpHeaders.WWW_AUTHENTICATE, "Bearer")
                        : Caller.notSignedIn(detail));
    }

    private static Mono<ServerWebExchangeMatcher.MatchResult> matchIf(boolean matches) {
        return matches ? ServerWebExchangeMatcher.MatchResult.match() : ServerWebExchangeMatcher.MatchResult.notMatch();
    }
}
