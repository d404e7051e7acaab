package io.russet.nodeapi.link;

import java.time.Duration;
import java.util.function.Function;
import reactor.core.publisher.Mono;

/** A node that calls can be put to. */
public interface Target {
    /** Leaves an answer about many nodes, of which one is silent, time to arrive within two seconds. */
    Duration BRIEF = Duration.ofMillis(1400);

    /** For what a healthy node may take long over. */
    Duration PATIENT = Duration.ofSeconds(55);

    String name();

    /** For work that takes a thread of its own. The caller closes it. */
    Session session();

    /** Does the work once, on a new connection. */
    <T> Mono<T> ask(Duration limit, Function<Session, T> work);

    /** Due before work that would wait long for a silent node. Fails with a {@link Problem}. */
    default Mono<Void> requireAnswer() {
        return ask(BRIEF, session -> session.info("server"))
                .onErrorMap(NodeFailure.class, e -> e.toProblem(name()))
                .then();
    }
}
