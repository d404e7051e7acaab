package io.russet.sentinel.watch;

/** How far a node has got with following the primary, since this Sentinel told it to. */
final class Repointing {
    Stage stage = Stage.NONE;
    long orderedMs = Time.NEVER;

    enum Stage {
        NONE,
        SENT,
        IN_PROGRESS,
        DONE
    }
}
