package io.russet.sentinel.watch;

import java.util.random.RandomGenerator;

/** What the {@link Watcher} may ask about its process. */
public interface Surroundings {
    /** For durations. It never goes back. */
    long nowMs();

    /** Only to date events. */
    long unixMs();

    RandomGenerator random();

    /** Where other Sentinels connect to. */
    int port();

    /** Empty if there is none. */
    String deploymentId();

    /** The value of {@code requirepass}, which other Sentinels are taken to share unless {@code sentinel-pass} is set. */
    String password();
}
