package io.russet.sentinel.app.api;

import io.russet.sentinel.view.Event;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;

/** An {@link Event} as JSON. */
@Schema(name = "Event")
record EventReply(long sequence, Instant time, String type, String group, String message, String why) {
    static EventReply of(Event event) {
        return new EventReply(
                event.sequence(),
                Instant.ofEpochMilli(event.unixMs()),
                event.type(),
                event.group(),
                event.message(),
                event.why());
    }
}
