package io.russet.admin.peers;

import io.russet.nodeapi.link.NodeFailure;
import io.russet.service.api.Problem;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** An answer from many. It is {@code partial} if any of them is {@code missing}. */
public record Gathered<T>(List<T> items, boolean partial, List<Missing> missing) {
    private static final int MAX_AT_ONCE = 1024;

    public Gathered(List<T> items, List<Missing> missing) {
        this(items, !missing.isEmpty(), missing);
    }

    /** Asks all at once, and keeps their order. */
    public static <S, T> Mono<Gathered<T>> from(
            List<S> sources, Function<S, String> name, Function<S, Mono<List<T>>> question) {
        return Flux.fromIterable(sources)
                .flatMapSequential(
                        source -> question.apply(source)
                                .map(items -> new Gathered<>(items, List.of()))
                                .onErrorResume(
                                        e -> e instanceof NodeFailure || e instanceof Problem,
                                        e -> Mono.just(new Gathered<>(
                                                List.<T>of(), List.of(Missing.of(name.apply(source), e))))),
                        MAX_AT_ONCE)
                .reduce(new Gathered<T>(List.of(), List.of()), Gathered::plus);
    }

    public Gathered<T> plus(Gathered<T> other) {
        return new Gathered<>(
                Stream.concat(items.stream(), other.items.stream()).toList(),
                Stream.concat(missing.stream(), other.missing.stream()).toList());
    }

    public <R> Gathered<R> map(Function<List<T>, List<R>> change) {
        return new Gathered<>(change.apply(items), missing);
    }

    public Gathered<T> first(int limit, Comparator<T> order) {
        return map(all -> all.stream().sorted(order).limit(limit).toList());
    }
}
