package io.russet.sentinel.state;

import io.russet.sentinel.model.SavedState;
import java.io.IOException;

/** Where a Sentinel's state is kept. One thread at a time may use it. */
public interface StateStore {
    /** The state to start with, given what the configuration says. Throws a {@link io.russet.protocol.config.ConfigException}. */
    SavedState resume(SavedState configured);

    /** Returns once the state is durable. {@code withDirectives} asks for the general directives and users too. */
    void save(SavedState state, boolean withDirectives) throws IOException;
}
