package io.russet.coordinator.ledger;

import io.russet.coordinator.model.Operation;
import io.russet.coordinator.model.Plan;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An entry of the log, which holds it as JSON.
 *
 * @param term if not 0, the change applies only in this term, so that a leader's word counts only while it leads
 * @param id of an operation, or empty
 */
public record Change(
        Kind kind,
        long term,
        String id,
        @Nullable Operation operation,
        Operation.@Nullable Status status,
        @Nullable Plan plan,
        @Nullable Map<String, String> members) {
    /** What it does. */
    public enum Kind {
        /** Nothing, but only in its term. */
        CONFIRM,
        MEMBERS,
        BEGIN,
        REPORT,
        CANCEL
    }

    public static Change confirm(long term) {
        return new Change(Kind.CONFIRM, term, "", null, null, null, null);
    }

    public static Change members(long term, Map<String, String> members) {
        return new Change(Kind.MEMBERS, term, "", null, null, null, members);
    }

    /** It is refused if another operation has begun since that state of the ledger. */
    public static Change begin(Operation operation, Ledger seen) {
        return new Change(Kind.BEGIN, 0, seen.lastId(), operation, null, null, null);
    }

    /** The plan is null if it has not changed. */
    public static Change report(long term, String id, Operation.Status status, @Nullable Plan plan) {
        return new Change(Kind.REPORT, term, id, null, status, plan, null);
    }

    public static Change cancel(String id) {
        return new Change(Kind.CANCEL, 0, id, null, null, null, null);
    }
}
