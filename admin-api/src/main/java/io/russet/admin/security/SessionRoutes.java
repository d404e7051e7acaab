package io.russet.admin.security;

import static java.util.Objects.requireNonNull;

import io.russet.service.api.Problem;
import io.russet.service.api.Route;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.security.oauth2.server.resource.authentication.JwtAuthenticationToken;
import org.springframework.security.web.server.context.WebSessionServerSecurityContextRepository;
import org.springframework.security.web.server.csrf.CsrfToken;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebSession;
import reactor.core.publisher.Mono;

/** Signs the console in. Its cookie ends after half an hour without a request, after twelve hours, or with the token that it came from. */
@RestController
@Tag(name = "Session")
public class SessionRoutes {
    private static final String PATH = "/api/v1/session";

    public static final List<Route> ROUTES = Stream.of(Route.get(PATH), Route.post(PATH), Route.delete(PATH))
            .map(Role.VIEWER::on)
            .toList();

    private static final Duration LIFE = Duration.ofHours(12);
    private static final String UNTIL = "until";

    /** So that no user can take all the room that there is for sessions. */
    private static final int MAX_FOR_A_USER = 20;

    private final Map<String, ArrayDeque<WebSession>> byUser = new HashMap<>();

    /** With the cookie, a change must bring the token in {@code X-CSRF-TOKEN}. It is null without a cookie. */
    @Schema(name = "Session")
    record SessionReply(
            String user, @Nullable Role role, @Nullable String csrfToken) {}

    static Mono<Void> endIfOld(WebSession session) {
        Instant until = session.getAttribute(UNTIL);
        return until != null && until.isBefore(Instant.now()) ? session.invalidate() : Mono.empty();
    }

    @GetMapping(PATH)
    @Operation(summary = "Who is signed in")
    Mono<SessionReply> session(ServerWebExchange exchange) {
        User user = requireNonNull(User.of(exchange));
        Mono<CsrfToken> token = exchange.getRequiredAttribute(CsrfToken.class.getName());
        return exchange.getSession()
                .filter(WebSession::isStarted)
                .flatMap(session -> token)
                .map(csrf -> new SessionReply(user.name(), user.role(), csrf.getToken()))
                .defaultIfEmpty(new SessionReply(user.name(), user.role(), null));
    }

    @PostMapping(PATH)
    @Operation(summary = "Exchange a password or a token, in Authorization, for a cookie")
    Mono<SessionReply> begin(ServerWebExchange exchange) {
        if (!exchange.getRequest().getHeaders().containsHeader(HttpHeaders.AUTHORIZATION)) {
            throw Problem.inField(
                    HttpHeaders.AUTHORIZATION, "expected a password or a token; a session cannot renew itself");
        }
        return Mono.zip(exchange.getSession(), exchange.<Authentication>getPrincipal())
                .flatMap(both -> {
                    Instant until = Instant.now().plus(LIFE);
                    Instant expiry = both.getT2() instanceof JwtAuthenticationToken token
                            ? token.getToken().getExpiresAt()
                            : null;
                    both.getT1().getAttributes().clear();
                    both.getT1().getAttributes().put(UNTIL, expiry != null && expiry.isBefore(until) ? expiry : until);
                    return new WebSessionServerSecurityContextRepository()
                            .save(exchange, new SecurityContextImpl(both.getT2()))
                            .then(makeRoom(both.getT2().getName(), both.getT1()));
                })
                .then(Mono.defer(() -> session(exchange)));
    }

    @DeleteMapping(PATH)
    @ResponseStatus(HttpStatus.NO_CONTENT)
    @Operation(summary = "Sign out")
    Mono<Void> end(ServerWebExchange exchange) {
        return exchange.getSession().flatMap(WebSession::invalidate);
    }

    private synchronized Mono<Void> makeRoom(String user, WebSession session) {
        byUser.values().forEach(sessions -> sessions.removeIf(old -> old.isExpired() || old.equals(session)));
        byUser.values().removeIf(ArrayDeque::isEmpty);
        ArrayDeque<WebSession> own = byUser.computeIfAbsent(user, unused -> new ArrayDeque<>());
        own.add(session);
        return own.size() > MAX_FOR_A_USER ? own.remove().invalidate() : Mono.empty();
    }
}
