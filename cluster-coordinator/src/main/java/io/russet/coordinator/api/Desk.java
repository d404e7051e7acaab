package io.russet.coordinator.api;

import io.russet.coordinator.model.Refusal;
import io.russet.coordinator.run.Reconciler;
import io.russet.coordinator.run.Workshop;
import io.russet.service.api.Problem;
import java.util.concurrent.Callable;
import java.util.concurrent.RejectedExecutionException;
import org.springframework.http.HttpStatus;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/** Does the work of requests, which waits for nodes and for the log, on a few threads of its own. */
public final class Desk {
    private static final int THREADS = 8;
    private static final int MAX_WAITING_PER_THREAD = 16;

    final Workshop workshop;
    final Reconciler reconciler;

    private final Scheduler threads =
            Schedulers.newBoundedElastic(THREADS, MAX_WAITING_PER_THREAD, "russet-request", 60, true);

    public Desk(Workshop workshop, Reconciler reconciler) {
        this.workshop = workshop;
        this.reconciler = reconciler;
    }

    <T> Mono<T> answer(Callable<T> work) {
        // A caller that hangs up must not interrupt a call that it shares a connection with.
        return Mono.fromFuture(
                        () -> Mono.fromCallable(work).subscribeOn(threads).toFuture(), true)
                .onErrorMap(Refusal.class, Desk::problem)
                .onErrorMap(
                        RejectedExecutionException.class,
                        full -> new Problem(HttpStatus.SERVICE_UNAVAILABLE, "Too many requests are waiting"));
    }

    private static Problem problem(Refusal refusal) {
        HttpStatus status = switch (refusal.code()) {
            case NO_LEADER, NODE_FAILED -> HttpStatus.SERVICE_UNAVAILABLE;
            default -> HttpStatus.CONFLICT;
        };
        return new Problem(status, "This cannot be done, as " + refusal.reason())
                .with("code", refusal.code().name());
    }
}
