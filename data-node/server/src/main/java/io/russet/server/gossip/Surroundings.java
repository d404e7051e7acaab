package io.russet.server.gossip;

import java.util.random.RandomGenerator;

/** Time and chance. */
public interface Surroundings {
    /** Never goes back. */
    long nowMs();

    /** Only for what packets and replies show. */
    long unixMs();

    /** It draws ids too. */
    RandomGenerator random();
}
