package io.russet.coordinator.ledger;

import static java.util.Objects.requireNonNull;

import io.russet.coordinator.model.Operation;
import io.russet.coordinator.model.Plan;
import io.russet.coordinator.model.Refusal;
import io.russet.coordinator.model.Shape;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that the members agree on. Immutable.
 *
 * @param members the address of each node that the cluster had when last seen
 * @param operations newest first; only the first can be unfinished
 */
public record Ledger(
        @Nullable Shape desired, Pursuit pursuit, Map<String, String> members, List<Operation> operations) {
    static final Ledger EMPTY = new Ledger(null, Pursuit.SUSPENDED, Map.of(), List.of());

    private static final int MAX_OPERATIONS = 50;

    /** What is being done about the desired shape. */
    public enum Pursuit {
        REACHING,
        KEEPING,
        /** Nothing, until a shape is stated again. */
        SUSPENDED
    }

    public Optional<Operation> running() {
        return operations.stream()
                .limit(1)
                .filter(operation -> !operation.status().state().isFinal())
                .findFirst();
    }

    public Optional<Operation> operation(String id) {
        return operations.stream()
                .filter(operation -> operation.id().equals(id))
                .findFirst();
    }

    /** Throws a {@link Refusal} if the change does not apply. The term is that of its entry in the log. */
    Ledger apply(Change change, long term) {
        if (change.term() != 0 && change.term() != term) {
            throw new Refusal(Refusal.Code.NO_LEADER, "this member no longer leads");
        }
        return switch (change.kind()) {
            case CONFIRM -> this;
            case MEMBERS -> new Ledger(desired, pursuit, requireNonNull(change.members()), operations);
            case BEGIN -> begin(requireNonNull(change.operation()), change.id());
            case CANCEL -> replace(unfinished(change.id()).askedToStop(), Pursuit.SUSPENDED);
            case REPORT -> report(unfinished(change.id()), change.plan(), requireNonNull(change.status()));
        };
    }

    /** The plan was made when the operation with that id was the last. */
    private Ledger begin(Operation operation, String lastId) {
        if (operation(operation.id()).isPresent()) {
            return this;
        } else if (running().isPresent() || !lastId.equals(lastId())) {
            throw new Refusal(
                    Refusal.Code.BUSY, "the operation " + lastId() + " has come first; wait for it or cancel it");
        }
        return new Ledger(
                operation.shape(),
                operation.kind() == Operation.Kind.RESHAPE ? Pursuit.REACHING : pursuit,
                members,
                Stream.concat(Stream.of(operation), operations.stream())
                        .limit(MAX_OPERATIONS)
                        .toList());
    }

    /** Empty if there has been none. */
    public String lastId() {
        return operations.isEmpty() ? "" : operations.get(0).id();
    }

    private Ledger report(Operation operation, @Nullable Plan plan, Operation.Status status) {
        boolean reached = status.state() == Operation.State.SUCCEEDED && pursuit == Pursuit.REACHING;
        return replace(
                operation.with(plan == null ? operation.plan() : plan, status), reached ? Pursuit.KEEPING : pursuit);
    }

    private Operation unfinished(String id) {
        return running()
                .filter(operation -> operation.id().equals(id))
                .orElseThrow(() -> new Refusal(Refusal.Code.ENDED, "the operation has ended"));
    }

    private Ledger replace(Operation first, Pursuit next) {
        return new Ledger(
                desired,
                next,
                members,
                Stream.concat(Stream.of(first), operations.stream().skip(1)).toList());
    }
}
