package io.russet.admin.watch;

import io.russet.admin.peers.Peers;
import io.russet.admin.peers.Reply;
import io.russet.admin.survey.Picture;
import io.russet.admin.survey.Roster;
import io.russet.nodeapi.link.NodeFailure;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;

/** Surveys the deployment at an interval, whether or not anyone is looking. */
public final class Watcher implements AutoCloseable {
    private final Roster roster;
    private final Peers coordinators;
    private final Events events;
    private final Samples samples;
    private final SentinelNews news;
    private final Map<String, String> operationStates = new HashMap<>();
    private final Instant started = Instant.now();
    private final Disposable.Swap loop = Disposables.swap();
    private final CompletableFuture<Boolean> firstSurvey = new CompletableFuture<>();
    private @Nullable Picture last;

    public Watcher(Roster roster, Peers sentinels, Peers coordinators, Events events, Samples samples) {
        this.roster = roster;
        this.coordinators = coordinators;
        this.events = events;
        this.samples = samples;
        news = new SentinelNews(sentinels, events);
    }

    public void start(Duration interval, Consumer<String> say) {
        loop.update(Mono.defer(
                        () -> Mono.when(roster.explore().doOnNext(this::compare), news.fetch(), followOperations()))
                .doOnError(e -> say.accept("A survey has failed: " + e))
                .onErrorComplete()
                .doOnTerminate(() -> firstSurvey.complete(true))
                .repeatWhen(ends -> ends.delayElements(interval))
                .subscribe());
    }

    /** Completes once the nodes are known, for which requests wait. */
    public CompletableFuture<Boolean> firstSurvey() {
        return firstSurvey;
    }

    @Override
    public void close() {
        loop.dispose();
    }

    private synchronized void compare(Picture picture) {
        if (last != null) {
            new Changes(last, picture, events).report();
            samples.add(last, picture);
        }
        last = picture;
    }

    private Mono<Void> followOperations() {
        return !coordinators.exist()
                ? Mono.empty()
                : coordinators
                        .askAny("/api/v1/operations")
                        .map(Reply::items)
                        .doOnNext(this::compare)
                        .onErrorComplete(NodeFailure.class)
                        .then();
    }

    private synchronized void compare(List<JsonNode> operations) {
        Map<String, String> before = Map.copyOf(operationStates);
        operationStates.clear();
        for (JsonNode operation : operations) {
            String id = operation.path("id").asString("");
            String state = operation.path("state").asString("");
            boolean old = operation.hasNonNull("endedAt")
                    && Instant.parse(operation.path("endedAt").asString()).isBefore(started);
            operationStates.put(id, state);
            if (!old && !state.equals(before.get(id))) {
                events.addOperation(
                        id,
                        operation.path("kind").asString(""),
                        state,
                        operation.path("step").asString(""));
            }
        }
    }
}
