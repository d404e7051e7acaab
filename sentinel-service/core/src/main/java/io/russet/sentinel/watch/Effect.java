package io.russet.sentinel.watch;

import io.russet.sentinel.model.Address;
import io.russet.sentinel.model.SavedState;
import java.util.List;

/** Something that the {@link Watcher} wants done. Effects are carried out in order, and none may block. */
public sealed interface Effect {
    /** Resolve and connect; then report that the link is connected, or closed. No link's number is used twice. */
    record Connect(long link, Address address) implements Effect {}

    record Send(long link, List<String> words) implements Effect {}

    record Close(long link) implements Effect {}

    /** Make the state durable, and report how that went. There is one save at a time. */
    record Save(SavedState state, boolean withDirectives) implements Effect {}

    /** Publish the message on the channel {@code type}, and log it with its cause. */
    record Publish(Level level, String type, String message, String why) implements Effect {}

    /** The path, and then the arguments. */
    record RunScript(List<String> command) implements Effect {}

    /** As {@code SENTINEL SIMULATE-FAILURE} has asked. No later effect is carried out. */
    record Crash() implements Effect {}

    /** How much an event matters. The notification script hears of warnings. */
    enum Level {
        DEBUG,
        NOTICE,
        WARNING
    }
}
