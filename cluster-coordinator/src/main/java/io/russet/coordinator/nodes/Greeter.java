package io.russet.coordinator.nodes;

import io.russet.protocol.client.Resp;

/** A connection that is being set up. */
@FunctionalInterface
interface Greeter {
    /** Throws unless it gets a reply that is no error. */
    Resp call(Object... words);
}
