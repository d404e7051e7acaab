package io.russet.admin.watch;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Locale;

/** The latest events. Any thread may use it. */
public final class Events {
    private static final int MAX_KEPT = 1000;

    private final ArrayDeque<Event> kept = new ArrayDeque<>();
    private long lastId = System.currentTimeMillis();

    public synchronized void add(Instant time, Event.Topic topic, String type, String subject, String message) {
        if (kept.size() == MAX_KEPT) {
            kept.remove();
        }
        kept.add(new Event(++lastId, time, topic, type, subject, message));
    }

    public void addOperation(String id, String kind, String state, String step) {
        String word = state.toLowerCase(Locale.ROOT);
        add(
                Instant.now(),
                Event.Topic.OPERATION,
                "operation-" + word,
                id,
                kind.toLowerCase(Locale.ROOT) + " " + word + (step.isEmpty() ? "" : ": " + step));
    }

    public synchronized List<Event> after(long id) {
        return id >= lastId
                ? List.of()
                : kept.stream().filter(event -> event.id() > id).toList();
    }
}
