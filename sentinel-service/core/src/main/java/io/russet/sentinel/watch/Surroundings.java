package io.russet.sentinel.watch;

import java.util.List;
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

    /** The arguments of {@code AUTH} for a member for which this pair, which may be empty, is set. */
    List<String> credentials(String user, String password);
}
