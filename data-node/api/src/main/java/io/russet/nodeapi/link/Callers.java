package io.russet.nodeapi.link;

import io.russet.service.api.Problem;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import reactor.core.publisher.Mono;
import reactor.core.publisher.SignalType;

/** The threads on which calls wait for nodes. A call that finds none free is refused, and one that takes too long has its socket closed. */
public final class Callers implements AutoCloseable {
    private final ThreadPoolExecutor threads;

    public Callers(String name, int most) {
        threads = new ThreadPoolExecutor(0, most, 30, TimeUnit.SECONDS, new SynchronousQueue<>(), task -> {
            Thread thread = new Thread(task, name);
            thread.setDaemon(true);
            return thread;
        });
    }

    public Target target(String name, String address, Credentials credentials) {
        return new Target() {
            @Override
            public String name() {
                return name;
            }

            @Override
            public Session session() {
                return new Session(address, credentials);
            }

            @Override
            public <T> Mono<T> ask(Duration limit, Function<Session, T> work) {
                return Mono.using(this::session, session -> within(limit, session, work), Session::close, false);
            }
        };
    }

    /** Leaves the session open unless the work fails. */
    public <T> Mono<T> within(Duration limit, Session session, Function<Session, T> work) {
        return run(() -> work.apply(session))
                .timeout(limit, Mono.error(() -> NodeFailure.silence("it has taken over " + limit.toMillis() + " ms")))
                .onErrorMap(
                        e -> e instanceof IllegalStateException
                                || e instanceof IndexOutOfBoundsException
                                || e instanceof IllegalArgumentException,
                        e -> NodeFailure.because("its answer does not have the form that Redis gives it"))
                .doOnError(e -> session.close())
                // After the cancellation has passed, so that the failure which this causes has nobody to reach.
                .doFinally(signal -> {
                    if (signal == SignalType.CANCEL) {
                        session.close();
                    }
                });
    }

    /** The work goes on if nobody waits for it any more. */
    public <T> Mono<T> run(Supplier<T> work) {
        return Mono.fromFuture(
                        () -> CompletableFuture.supplyAsync(work, threads).handle(Outcome<T>::new), true)
                .flatMap(Outcome::toMono)
                .onErrorMap(
                        RejectedExecutionException.class,
                        full -> new Problem(HttpStatus.SERVICE_UNAVAILABLE, "Too many requests are under way")
                                .withHeader(HttpHeaders.RETRY_AFTER, "1"));
    }

    @Override
    public void close() {
        threads.shutdownNow();
    }

    /** As a value, a failure that comes too late is not reported as lost. */
    private record Outcome<T>(@Nullable T value, @Nullable Throwable failure) {
        Mono<T> toMono() {
            return failure == null
                    ? Mono.justOrEmpty(value)
                    : Mono.error(Objects.requireNonNullElse(failure.getCause(), failure));
        }
    }
}
