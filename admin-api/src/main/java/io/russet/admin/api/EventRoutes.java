package io.russet.admin.api;

import io.russet.admin.security.Role;
import io.russet.admin.watch.Event;
import io.russet.admin.watch.Events;
import io.russet.service.api.Input;
import io.russet.service.api.Problem;
import io.russet.service.api.Route;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.codec.ServerSentEvent;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

@RestController
@Tag(name = "Overview")
class EventRoutes {
    private static final String PATH = "/api/v1/events";

    static final List<Route> ROUTES = List.of(Role.VIEWER.on(Route.get(PATH).taking("after")));

    private static final int MAX_STREAMS = 64;
    private static final Duration POLL = Duration.ofMillis(200);
    private static final int POLLS_PER_HEARTBEAT = 50;

    /** A client then connects again, and so shows that it is still signed in. */
    private static final Duration LIFE = Duration.ofMinutes(5);

    private final Events events;
    private final Semaphore streams = new Semaphore(MAX_STREAMS);

    EventRoutes(Events events) {
        this.events = events;
    }

    /** A slow reader gets what is still kept when it comes to it, so nothing queues for it. */
    @GetMapping(path = PATH, produces = MediaType.TEXT_EVENT_STREAM_VALUE)
    @Operation(
            summary =
                    "Server-sent events: those that are kept, or those after an id, and then new ones. The stream ends after five minutes.")
    Flux<ServerSentEvent<Event>> events(
            @RequestParam(defaultValue = "0") String after, @RequestHeader("Last-Event-ID") @Nullable String resumed) {
        AtomicLong last = new AtomicLong(Input.number(
                resumed == null ? "after" : "Last-Event-ID", resumed == null ? after : resumed, 0, Long.MAX_VALUE));
        Flux<ServerSentEvent<Event>> stream = Flux.interval(Duration.ZERO, POLL)
                .onBackpressureDrop()
                .concatMap(
                        tick -> Flux.fromIterable(events.after(last.get()))
                                .doOnNext(event -> last.set(event.id()))
                                .map(event -> ServerSentEvent.builder(event)
                                        .id(Long.toString(event.id()))
                                        .build())
                                .concatWith(
                                        tick % POLLS_PER_HEARTBEAT == 0
                                                ? Mono.just(ServerSentEvent.<Event>builder()
                                                        .comment("alive")
                                                        .build())
                                                : Mono.empty()),
                        1)
                .take(LIFE);
        return Flux.using(this::takeTurn, turn -> stream, Semaphore::release);
    }

    private Semaphore takeTurn() {
        if (!streams.tryAcquire()) {
            throw new Problem(HttpStatus.SERVICE_UNAVAILABLE, MAX_STREAMS + " streams are open already")
                    .withHeader(HttpHeaders.RETRY_AFTER, "5");
        }
        return streams;
    }
}
