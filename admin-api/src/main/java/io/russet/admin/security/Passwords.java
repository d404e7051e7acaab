package io.russet.admin.security;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.russet.service.api.Caller;
import io.russet.service.api.Guard;
import io.russet.service.api.Problem;
import java.net.InetAddress;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.LongAdder;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.security.authentication.BadCredentialsException;
import org.springframework.security.authentication.ReactiveAuthenticationManager;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/** Checks HTTP Basic. All checks share one thread, so guesses that come together are slowed like any others, and hashing stalls no other request. */
public final class Passwords implements ReactiveAuthenticationManager, AutoCloseable {
    private static final int MAX_WAITING = 256;

    private final Map<String, Account> accounts;
    private final Throttle throttle;
    private final Scheduler thread = Schedulers.newBoundedElastic(1, MAX_WAITING, "russet-sign-in", 60, true);
    private final LongAdder failures = new LongAdder();

    public Passwords(Map<String, Account> accounts, InstantSource clock) {
        this.accounts = accounts;
        throttle = new Throttle(clock);
    }

    public long failures() {
        return failures.sum();
    }

    /** Empty unless the request has a name and a password. The probes ignore those, so they are no place to guess. */
    static Mono<Authentication> convert(ServerWebExchange exchange) {
        String header = exchange.getRequest().getHeaders().getFirst(HttpHeaders.AUTHORIZATION);
        if (header == null
                || header.toLowerCase(Locale.ROOT).startsWith("bearer ")
                || Guard.OPEN.contains(exchange.getRequest().getPath().value())) {
            return Mono.empty();
        }
        return Mono.fromSupplier(() -> {
            Caller caller = Caller.of(exchange.getRequest());
            UsernamePasswordAuthenticationToken claim = UsernamePasswordAuthenticationToken.unauthenticated(
                    new String(requireNonNull(caller.user()), UTF_8), new String(caller.password(), UTF_8));
            claim.setDetails(caller.address().getAddress());
            return claim;
        });
    }

    @Override
    public Mono<Authentication> authenticate(Authentication claim) {
        return Mono.fromCallable(() -> check(claim.getName(), String.valueOf(claim.getCredentials()), (InetAddress)
                        requireNonNull(claim.getDetails())))
                .subscribeOn(thread)
                .onErrorMap(RejectedExecutionException.class, full -> tooMany(Duration.ZERO));
    }

    @Override
    public void close() {
        thread.dispose();
    }

    private Authentication check(String name, String password, InetAddress address) {
        Duration wait = throttle.waitOf(address, name);
        if (!wait.isZero()) {
            throw tooMany(wait);
        }
        Account account = accounts.get(name);
        if (account == null || !account.accepts(password)) {
            throttle.failed(address, name);
            failures.increment();
            throw new BadCredentialsException("The user or the password is wrong");
        }
        return UsernamePasswordAuthenticationToken.authenticated(
                name, null, account.role().authorities());
    }

    private static Problem tooMany(Duration wait) {
        long seconds = wait.toSeconds() + 1;
        return new Problem(
                        HttpStatus.TOO_MANY_REQUESTS,
                        "There have been too many tries to sign in; wait " + seconds + " s")
                .withHeader(HttpHeaders.RETRY_AFTER, Long.toString(seconds));
    }
}
