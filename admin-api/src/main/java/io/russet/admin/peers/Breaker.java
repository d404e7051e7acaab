package io.russet.admin.peers;

import io.github.resilience4j.circuitbreaker.CallNotPermittedException;
import io.github.resilience4j.circuitbreaker.CircuitBreaker;
import io.github.resilience4j.circuitbreaker.CircuitBreakerConfig;
import io.github.resilience4j.reactor.circuitbreaker.operator.CircuitBreakerOperator;
import io.russet.nodeapi.link.NodeFailure;
import java.time.Duration;
import reactor.core.publisher.Mono;

/** Leaves out one that has been silent several times in a row, so that answers stop waiting for it. */
public final class Breaker {
    private static final CircuitBreakerConfig RULES = CircuitBreakerConfig.custom()
            .slidingWindowSize(3)
            .minimumNumberOfCalls(3)
            .failureRateThreshold(100)
            .waitDurationInOpenState(Duration.ofSeconds(2))
            .permittedNumberOfCallsInHalfOpenState(3)
            .recordException(e -> e instanceof NodeFailure failure && failure.isSilence())
            .writableStackTraceEnabled(false)
            .build();

    private final CircuitBreaker circuit;
    private volatile NodeFailure last = NodeFailure.silence("its last calls have failed");

    public Breaker(String name) {
        circuit = CircuitBreaker.of(name, RULES);
    }

    /** A call that is left out fails as the last one did. One answer is enough to end that. */
    public <T> Mono<T> guard(Mono<T> call) {
        return call.doOnError(NodeFailure.class, failure -> last = failure.isSilence() ? failure : last)
                .transformDeferred(CircuitBreakerOperator.of(circuit))
                .doOnNext(answer -> {
                    if (circuit.getState() == CircuitBreaker.State.HALF_OPEN) {
                        circuit.reset();
                    }
                })
                .onErrorMap(CallNotPermittedException.class, open -> last);
    }
}
