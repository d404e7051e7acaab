package io.russet.coordinator.model;

import io.russet.protocol.bytes.SlotSet;

/** What a cluster's slots weigh. Finding that out costs the nodes a walk, so the planner asks only for what it needs. */
public interface Load {
    /** The memory that the keys of these of the owner's slots take. */
    long bytesOf(Node owner, SlotSet slots);

    /** For each slot, its bytes or its requests in a second. */
    double[] measure(Shape.Measure measure);
}
