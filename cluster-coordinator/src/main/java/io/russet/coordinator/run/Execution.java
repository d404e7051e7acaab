package io.russet.coordinator.run;

import io.russet.coordinator.ledger.Change;
import io.russet.coordinator.model.Node;
import io.russet.coordinator.model.Operation;
import io.russet.coordinator.model.Plan;
import io.russet.coordinator.model.Refusal;
import io.russet.coordinator.model.Shape;
import io.russet.coordinator.model.Step;
import io.russet.coordinator.model.Survey;
import io.russet.coordinator.nodes.NodeClients;
import io.russet.coordinator.plan.Planner;
import io.russet.protocol.bytes.SlotSet;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Runs one operation for as long as this member leads. After any fault, and when it takes over from another leader, it surveys the cluster
 * and plans anew: so it needs no record of what had been done. It has succeeded when a fresh plan is empty.
 */
final class Execution implements Pace {
    private static final long RETRY_NANOS = 50_000_000;
    private static final long MAX_RETRY_NANOS = 5_000_000_000L;
    private static final long CHECK_NANOS = 250_000_000;
    private static final long REPORT_NANOS = 250_000_000;

    /** Of plans that were carried out whole. With more, something else is changing the cluster. */
    private static final int MAX_PASSES = 8;

    private final Workshop workshop;
    private final NodeClients clients;
    private final Operation operation;
    private final long term;
    private Operation.Status status;
    private Planner.Goal goal;
    private @Nullable Plan next;
    private int passes;
    private long advancedNanos = System.nanoTime();
    private long reportedNanos = System.nanoTime();
    private long pacedUntilNanos = System.nanoTime();

    /** What is left of the plan, in slots. Any other step counts as one. */
    private long workLeft;

    Execution(Workshop workshop, NodeClients clients, Operation operation, long term) {
        this.workshop = workshop;
        this.clients = clients;
        this.operation = operation;
        this.term = term;
        status = operation.status();
        goal = operation.kind() == Operation.Kind.RESHAPE ? Planner.Goal.BALANCE : Planner.Goal.REPAIR;
        next = status.state() == Operation.State.PENDING ? operation.plan() : null;
    }

    void run() {
        try {
            while (!status.state().isFinal()) {
                attempt();
            }
        } catch (Halt halt) {
            if (halt.cancelled) {
                end(Operation.State.CANCELLED, "it was cancelled");
            }
        }
    }

    @Override
    public void check() {
        if (workshop.log().ledTerm() != term || Thread.currentThread().isInterrupted()) {
            throw new Halt(false);
        } else if (workshop.log()
                .local()
                .running()
                .filter(Operation::cancelling)
                .isPresent()) {
            throw new Halt(true);
        }
    }

    @Override
    public void rest(Duration duration) {
        long untilNanos = System.nanoTime() + duration.toNanos();
        for (long left = duration.toNanos(); left > 0; left = untilNanos - System.nanoTime()) {
            LockSupport.parkNanos(Math.min(left, CHECK_NANOS));
            check();
        }
    }

    @Override
    public void moved(int slots, long bytes) {
        status = new Operation.Status(
                status.state(),
                status.progress(),
                status.step(),
                status.movedSlots() + slots,
                status.movedBytes() + bytes,
                0);
        advance(slots);
        if (System.nanoTime() - reportedNanos > REPORT_NANOS) {
            report(status.step(), null);
        }
        long limit = operation.shape().maxBytesPerSecond();
        if (limit > 0) {
            pacedUntilNanos += (long) (1e9 * (double) bytes / (double) limit);
            rest(Duration.ofNanos(pacedUntilNanos - System.nanoTime()));
            // Time that was not used is not saved up.
            pacedUntilNanos = System.nanoTime();
            advancedNanos = pacedUntilNanos;
        }
    }

    private void attempt() {
        check();
        try {
            pass();
        } catch (Refusal e) {
            if (e.code() == Refusal.Code.NO_LEADER || e.code() == Refusal.Code.ENDED) {
                throw new Halt(false);
            }
            String step = "waiting, as " + e.reason();
            if (e.code() == Refusal.Code.UNKNOWN_DATA
                    || System.nanoTime() - advancedNanos > workshop.patience().toNanos()) {
                end(Operation.State.FAILED, e.reason());
                return;
            } else if (!step.equals(status.step())) {
                report(step, null);
            }
            // Soon at first, and seldom in a long wait.
            rest(Duration.ofNanos(Math.min(
                    MAX_RETRY_NANOS,
                    (e.code() == Refusal.Code.UNSETTLED ? 1 : 10) * RETRY_NANOS
                            + (System.nanoTime() - advancedNanos) / 10)));
        } catch (Halt halt) {
            throw halt;
        } catch (RuntimeException e) {
            check();
            end(Operation.State.FAILED, "of an internal error: " + e);
        }
    }

    private void pass() {
        Plan accepted = next;
        next = null;
        Survey survey = fencedSurvey();
        Planner.requireSettled(survey, operation.shape());
        Plan plan = accepted == null ? workshop.plan(survey, operation.shape(), goal) : accepted;
        if (plan.steps().isEmpty() && accepted == null) {
            if (!survey.isHealthy()) {
                throw new Refusal(
                        Refusal.Code.UNSETTLED,
                        survey.serving() ? "a replica is not in step" : "the cluster does not serve");
            }
            end(Operation.State.SUCCEEDED, "");
            return;
        } else if (passes == MAX_PASSES) {
            end(
                    Operation.State.FAILED,
                    "the cluster keeps leaving the shape; its next step was to "
                            + plan.steps().get(0).description());
            return;
        }
        Steps steps = new Steps(
                clients,
                survey,
                plan,
                this,
                new Steps.Terms(operation.shape().maxBytesPerSecond(), workshop.patience(), ownMoves()));
        boolean closes = plan.steps().stream().anyMatch(step -> step.kind() == Step.Kind.CLOSE);
        workLeft = plan.slotsToMove() + (long) plan.steps().size();
        // The plan on record goes on saying which slots were being moved until they are closed.
        Plan toRecord = accepted == null && !closes ? plan : null;
        for (Step step : plan.steps()) {
            check();
            report(step.description(), toRecord);
            toRecord = null;
            pacedUntilNanos = System.nanoTime();
            steps.run(step);
            advance(closes ? 0 : 1);
        }
        steps.awaitReplicas();
        passes++;
        // A measured load never stands still, so it is balanced once.
        goal = closes || operation.shape().balanceBy() == Shape.Measure.SLOTS ? goal : Planner.Goal.REPAIR;
    }

    /** Taken after every earlier leader has been shut out of the nodes that it is about. */
    private Survey fencedSurvey() {
        Survey survey = workshop.surveyor().survey();
        List<Node> answering = survey.nodes().stream()
                .filter(node -> node.isPresent() || node.standing() == Node.Standing.SPARE)
                .toList();
        if (!answering.stream().allMatch(node -> clients.of(node).isConnected())) {
            clients.forEach(answering, node -> clients.of(node).ask("CLUSTER", "MYID"));
            survey = workshop.surveyor().survey();
        }
        Reconciler.recordMembers(workshop.log(), survey, term);
        return survey;
    }

    private SlotSet ownMoves() {
        return workshop.log().local().operations().stream()
                .takeWhile(each -> each.status().state() != Operation.State.SUCCEEDED)
                .flatMap(each -> each.plan().steps().stream())
                .filter(step -> step.kind() == Step.Kind.MOVE && !step.atomic())
                .map(Step::slotSet)
                .reduce(SlotSet.NONE, SlotSet::plus);
    }

    /** Each plan has what is left of the way to 1. */
    private void advance(long work) {
        double progress = status.progress() + (1 - status.progress()) * (double) work / (double) (workLeft + 1);
        workLeft -= work;
        advancedNanos = System.nanoTime();
        status = new Operation.Status(
                status.state(), progress, status.step(), status.movedSlots(), status.movedBytes(), 0);
    }

    private void report(String step, @Nullable Plan plan) {
        if (!step.equals(status.step())) {
            workshop.say().accept("Operation " + operation.id() + ": " + step);
        }
        record(
                new Operation.Status(
                        Operation.State.RUNNING, status.progress(), step, status.movedSlots(), status.movedBytes(), 0),
                plan);
    }

    private void end(Operation.State state, String reason) {
        double progress = state == Operation.State.SUCCEEDED ? 1 : status.progress();
        record(
                new Operation.Status(
                        state, progress, reason, status.movedSlots(), status.movedBytes(), System.currentTimeMillis()),
                null);
        workshop.say()
                .accept("Operation " + operation.id() + ": " + state + (reason.isEmpty() ? "" : ", as " + reason));
    }

    private void record(Operation.Status latest, @Nullable Plan plan) {
        workshop.log().change(Change.report(term, operation.id(), latest, plan));
        status = latest;
        reportedNanos = System.nanoTime();
    }
}
