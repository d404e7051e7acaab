package io.russet.admin.survey;

import io.russet.admin.peers.Breaker;
import io.russet.nodeapi.link.Callers;
import io.russet.nodeapi.link.Credentials;
import io.russet.nodeapi.link.NodeFailure;
import io.russet.nodeapi.link.Session;
import io.russet.nodeapi.link.Target;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** A known node. Its id is the address at which it was first found. */
final class Member implements Target {
    /** A connection stays signed in when its password no longer works, so it is not kept for ever. */
    private static final int SURVEYS_PER_CONNECTION = 10;

    private final AtomicInteger surveys = new AtomicInteger();
    private final String address;
    private final Callers callers;
    private final Target direct;
    private final Breaker breaker;

    /** Surveys come often, so they keep a connection. */
    private final AtomicReference<@Nullable Session> idle = new AtomicReference<>();

    volatile Reading last;
    volatile long namedNanos = System.nanoTime();

    Member(String address, Callers callers, Credentials credentials) {
        this.address = address;
        this.callers = callers;
        direct = callers.target(address, address, credentials);
        breaker = new Breaker(address);
        last = Reading.none(address);
    }

    @Override
    public String name() {
        return address;
    }

    @Override
    public Session session() {
        return direct.session();
    }

    @Override
    public <T> Mono<T> ask(Duration limit, Function<Session, T> work) {
        return breaker.guard(direct.ask(limit, work));
    }

    /** Never fails. */
    Mono<Reading> read() {
        Mono<Reading> reading = Mono.defer(() -> {
            if (surveys.incrementAndGet() % SURVEYS_PER_CONNECTION == 0) {
                close();
            }
            Session kept = idle.getAndSet(null);
            // The node may have closed the one that was kept.
            return kept == null
                    ? readOn(session())
                    : readOn(kept).onErrorResume(NodeFailure.class, stale -> readOn(session()));
        });
        return breaker.guard(reading.timeout(
                        BRIEF, Mono.error(() -> NodeFailure.silence("it has taken over " + BRIEF.toMillis() + " ms"))))
                .onErrorResume(e -> Mono.just(last.failed(String.valueOf(e.getMessage()))))
                .doOnNext(fresh -> last = fresh);
    }

    void close() {
        keep(null);
    }

    private Mono<Reading> readOn(Session session) {
        return callers.within(PATIENT, session, open -> Reading.take(address, open))
                .doOnNext(fresh -> keep(session));
    }

    private void keep(@Nullable Session session) {
        Session other = idle.getAndSet(session);
        if (other != null) {
            other.close();
        }
    }
}
