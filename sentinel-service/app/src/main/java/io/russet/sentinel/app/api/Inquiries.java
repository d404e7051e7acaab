package io.russet.sentinel.app.api;

import io.russet.sentinel.Sentinel;
import io.russet.sentinel.view.Refusal;
import io.russet.sentinel.view.SentinelView;
import io.russet.service.api.Problem;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import reactor.core.publisher.Mono;

/** Puts questions to the Sentinel's command thread. A refusal, or no answer in time, becomes a {@link Problem}. */
public final class Inquiries {
    private static final Duration PATIENCE = Duration.ofSeconds(2);

    /** A question stays in the thread's queue after its caller has given up. */
    private static final int MAX_UNANSWERED = 1024;

    private final Sentinel sentinel;
    private final Semaphore room = new Semaphore(MAX_UNANSWERED);

    Inquiries(Sentinel sentinel) {
        this.sentinel = sentinel;
    }

    /** Asks anew for each subscriber. */
    public Mono<SentinelView> view() {
        return ask(Sentinel::view);
    }

    <T> Mono<T> ask(Function<Sentinel, CompletableFuture<T>> question) {
        return Mono.fromFuture(() -> submit(question), true)
                .timeout(PATIENCE)
                .onErrorMap(
                        TimeoutException.class,
                        late -> unavailable("The Sentinel did not answer in " + PATIENCE.toSeconds() + " seconds"))
                .onErrorMap(RejectedExecutionException.class, stopped -> unavailable("The Sentinel is stopping"))
                .onErrorMap(Refusal.class, Inquiries::explain);
    }

    private <T> CompletableFuture<T> submit(Function<Sentinel, CompletableFuture<T>> question) {
        if (!room.tryAcquire()) {
            throw unavailable("The Sentinel has " + MAX_UNANSWERED + " requests waiting");
        }
        return CompletableFuture.completedFuture(sentinel)
                .thenCompose(question)
                .whenComplete((answer, failure) -> room.release());
    }

    private static Problem unavailable(String detail) {
        return new Problem(HttpStatus.SERVICE_UNAVAILABLE, detail).withHeader(HttpHeaders.RETRY_AFTER, "1");
    }

    static Problem explain(Refusal refusal) {
        HttpStatus status = switch (refusal.kind()) {
            case NO_SUCH_GROUP -> HttpStatus.NOT_FOUND;
            case INVALID -> HttpStatus.BAD_REQUEST;
            case IN_PROGRESS, NO_GOOD_REPLICA, PRIMARY_UNREACHABLE -> HttpStatus.CONFLICT;
        };
        return new Problem(status, String.valueOf(refusal.getMessage()))
                .with("code", refusal.kind().name());
    }

    static Problem noSuchGroup(String name) {
        return explain(new Refusal(Refusal.Kind.NO_SUCH_GROUP, "This Sentinel watches no group named '" + name + "'"));
    }
}
