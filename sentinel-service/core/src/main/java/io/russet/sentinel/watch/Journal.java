package io.russet.sentinel.watch;

import io.russet.protocol.config.ConfigText;
import io.russet.sentinel.view.Event;
import io.russet.sentinel.view.Operation;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Publishes events, and keeps the latest of them and of the failovers. */
final class Journal {
    static final int MAX_EVENTS = 1024;
    static final int MAX_OPERATIONS = 256;

    private final Surroundings surroundings;
    private final Consumer<Effect> effects;
    private final Deque<Event> events = new ArrayDeque<>();
    private final Map<String, Operation> operations = new LinkedHashMap<>();
    private long sequence;

    Journal(Surroundings surroundings, Consumer<Effect> effects) {
        this.surroundings = surroundings;
        this.effects = effects;
    }

    void publish(Effect.Level level, String type, String group, String message, String why) {
        effects.accept(new Effect.Publish(level, type, message, why));
        if (level != Effect.Level.DEBUG) {
            if (events.size() == MAX_EVENTS) {
                events.removeFirst();
            }
            events.add(new Event(
                    ++sequence,
                    surroundings.unixMs(),
                    type,
                    ConfigText.decode(group),
                    ConfigText.decode(message),
                    ConfigText.decode(why)));
        }
    }

    /** Replaces an earlier version of it. The oldest that has ended makes room. */
    void record(Operation operation) {
        operations.put(operation.id(), operation);
        if (operations.size() > MAX_OPERATIONS) {
            operations.values().stream()
                    .filter(kept -> kept.endedUnixMs() != 0)
                    .findFirst()
                    .ifPresent(oldest -> operations.remove(oldest.id()));
        }
    }

    List<Event> events() {
        return List.copyOf(events);
    }

    List<Operation> operations() {
        return List.copyOf(operations.values());
    }
}
