package io.russet.sentinel.simulation;

import io.russet.sentinel.model.Hello;
import io.russet.sentinel.model.SavedState;

/** A promise that is checked at every step that could break it, from what is on the wire and on the disks. */
interface Invariant {
    default void onVote(SimulatedSentinel voter, String candidate, long epoch) {}

    default void onAsk(SimulatedSentinel asker, long epoch) {}

    default void onHello(SimulatedSentinel sender, Hello hello) {}

    default void onElected(SimulatedSentinel leader, long epoch) {}

    default void onWrite(SimulatedSentinel owner, SavedState before, SavedState after) {}

    default void require(boolean holds, SimulatedSentinel who, String what) {
        if (!holds) {
            throw new AssertionError(getClass().getSimpleName() + ": " + who + " " + what + "\n" + who.world.trace());
        }
    }
}
