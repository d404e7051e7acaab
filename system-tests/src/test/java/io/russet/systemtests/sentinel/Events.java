package io.russet.systemtests.sentinel;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.systemtests.process.GroupMember;
import io.russet.systemtests.process.Subscription;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** All that one Sentinel publishes from now on. */
final class Events implements AutoCloseable {
    private final List<Event> heard = new CopyOnWriteArrayList<>();
    private final Subscription subscription;

    record Event(String channel, String message) {}

    Events(GroupMember sentinel) {
        subscription = new Subscription(sentinel, "*", (channel, message) -> heard.add(new Event(channel, message)));
    }

    List<Event> all() {
        return List.copyOf(heard);
    }

    List<String> on(String channel) {
        return heard.stream()
                .filter(event -> event.channel().equals(channel))
                .map(Event::message)
                .toList();
    }

    void await(String channel) {
        Steps.eventually(() -> assertThat(all()).extracting(Event::channel).contains(channel));
    }

    /** The epochs in which it was elected. */
    List<String> epochsLed() {
        List<String> led = new ArrayList<>();
        String current = "";
        String stoodIn = "";
        for (Event event : heard) {
            switch (event.channel()) {
                case "+new-epoch" -> current = event.message();
                case "+try-failover" -> stoodIn = current;
                case "+elected-leader" -> led.add(stoodIn);
                default -> {}
            }
        }
        return led;
    }

    @Override
    public void close() {
        subscription.close();
    }
}
