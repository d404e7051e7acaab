package io.russet.coordinator.model;

import java.util.UUID;

/**
 * One pursuit of a shape. Times are Unix milliseconds.
 *
 * @param plan what is being carried out; it is made anew after a fault
 * @param cancelling an operator has asked for it to stop
 */
public record Operation(
        String id, Kind kind, Shape shape, Plan plan, long createdMs, boolean cancelling, Status status) {
    /** Why it was started. */
    public enum Kind {
        /** To reach a shape that was asked for. */
        RESHAPE,
        /** To get back to one that had been reached. */
        REPAIR
    }

    /** Where it stands. */
    public enum State {
        PENDING,
        RUNNING,
        SUCCEEDED,
        FAILED,
        CANCELLED;

        public boolean isFinal() {
            return this != PENDING && this != RUNNING;
        }
    }

    /**
     * How far it has got.
     *
     * @param progress from 0 to 1; it never falls
     * @param step what it is doing or waiting for, or why it has failed
     * @param endedMs 0 until it ends
     */
    public record Status(State state, double progress, String step, int movedSlots, long movedBytes, long endedMs) {}

    public static Operation pending(Kind kind, Shape shape, Plan plan) {
        return new Operation(
                UUID.randomUUID().toString(),
                kind,
                shape,
                plan,
                System.currentTimeMillis(),
                false,
                new Status(State.PENDING, 0, "", 0, 0, 0));
    }

    public Operation with(Plan nextPlan, Status next) {
        return new Operation(id, kind, shape, nextPlan, createdMs, cancelling, next);
    }

    public Operation askedToStop() {
        return new Operation(id, kind, shape, plan, createdMs, true, status);
    }
}
