package io.russet.coordinator.run;

import io.russet.coordinator.ledger.Change;
import io.russet.coordinator.ledger.Ledger;
import io.russet.coordinator.ledger.RaftLog;
import io.russet.coordinator.model.Operation;
import io.russet.coordinator.model.Plan;
import io.russet.coordinator.model.Refusal;
import io.russet.coordinator.model.Shape;
import io.russet.coordinator.model.Survey;
import io.russet.coordinator.nodes.Fence;
import io.russet.coordinator.nodes.NodeClients;
import io.russet.coordinator.plan.Planner;
import io.russet.coordinator.plan.Sizing;
import io.russet.protocol.bytes.SlotSet;
import java.time.Duration;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The coordinator's one working thread. Every member surveys; the leader also runs operations, and starts those that keep the shape. */
public final class Reconciler implements AutoCloseable {
    private static final long STOP_MS = 5000;

    private final Workshop workshop;
    private final Rules rules;
    private final Semaphore news;
    private final Thread thread = new Thread(this::run, "russet-reconciler");
    private volatile boolean closed;
    private volatile String obstacle = "";
    private SlotSet openSlots = SlotSet.NONE;
    private long openSinceNanos;
    private long restsUntilNanos = System.nanoTime();

    /**
     * When to act unasked.
     *
     * @param initial the shape to reach if none has ever been stated
     * @param scaler null unless the nodes are the pods of a StatefulSet
     * @param grace how long the same slots may stay open, in case another tool is moving them; and the pause after a failed operation
     */
    public record Rules(@Nullable Shape initial, @Nullable Scaler scaler, Duration interval, Duration grace) {}

    /** {@code news} gets a permit whenever the ledger or the leader changes. */
    public Reconciler(Workshop workshop, Rules rules, Semaphore news) {
        this.workshop = workshop;
        this.rules = rules;
        this.news = news;
    }

    public void start() {
        thread.setDaemon(true);
        thread.start();
    }

    /** Throws a {@link Refusal} unless the shape is one that may be asked for. */
    public void requireAllowed(Shape shape) {
        if (rules.scaler != null) {
            rules.scaler.requireDeclared(shape);
        }
    }

    public boolean isAlive() {
        return thread.isAlive();
    }

    /** Why this member, as the leader, has last found no way to the desired shape, or empty. */
    public String obstacle() {
        return obstacle;
    }

    @Override
    public void close() {
        closed = true;
        thread.interrupt();
        try {
            thread.join(STOP_MS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    static void recordMembers(RaftLog log, Survey survey, long term) {
        if (!survey.members().isEmpty() && !survey.members().equals(log.local().members())) {
            log.change(Change.members(term, survey.members()));
        }
    }

    private void run() {
        long watchedNanos = System.nanoTime() - rules.interval.toNanos();
        while (!closed) {
            long term = workshop.log().ledTerm();
            Optional<Operation> running = workshop.log().local().running();
            try {
                if (term != 0 && running.isPresent()) {
                    obstacle = "";
                    if (rules.scaler != null) {
                        rules.scaler.look(true);
                    }
                    execute(running.get(), term);
                } else if (System.nanoTime() - watchedNanos >= rules.interval.toNanos()) {
                    watchedNanos = System.nanoTime();
                    watch(term);
                }
            } catch (Refusal e) {
                // To find this out, the nodes have been made to walk their keys.
                if (e.code() == Refusal.Code.TOO_LITTLE_MEMORY) {
                    restsUntilNanos = System.nanoTime() + rules.grace.toNanos();
                }
                note(e.reason());
            } catch (RuntimeException e) {
                note(
                        closed
                                ? obstacle
                                : "of an internal error: " + e + " at "
                                        + Arrays.toString(Arrays.copyOf(e.getStackTrace(), 4)));
            }
            awaitNews();
        }
    }

    private void awaitNews() {
        try {
            if (news.tryAcquire(rules.interval.toNanos() / 4, TimeUnit.NANOSECONDS)) {
                news.drainPermits();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void execute(Operation operation, long term) {
        RaftLog log = workshop.log();
        try (NodeClients fenced = workshop.clients().behind(new Fence(term, () -> log.change(Change.confirm(term))))) {
            new Execution(workshop, fenced, operation, term).run();
        }
    }

    private void watch(long term) {
        Ledger ledger = workshop.log().local();
        Optional<Sizing> sizing = rules.scaler == null ? Optional.empty() : rules.scaler.look(term != 0);
        Survey survey = workshop.surveyor().survey();
        Shape last = ledger.desired() == null ? rules.initial : ledger.desired();
        Shape shape = last;
        if (last != null && sizing.isPresent() && !sizing.get().isMetBy(last)) {
            shape = sizing.get().shapeAfter(last, survey);
        }
        boolean restated = !Objects.equals(shape, last);
        boolean suspended = !restated && ledger.desired() != null && ledger.pursuit() == Ledger.Pursuit.SUSPENDED;
        if (term == 0 || shape == null || suspended || ledger.running().isPresent()) {
            obstacle = "";
            return;
        }
        if (ledger.desired() != null) {
            recordMembers(workshop.log(), survey, term);
        }
        requireQuiet(survey, ledger);
        if (System.nanoTime() - restsUntilNanos < 0) {
            return;
        }
        boolean keeping = !restated && ledger.pursuit() == Ledger.Pursuit.KEEPING;
        if (!keeping) {
            Planner.requireAttainable(survey, shape);
        }
        Plan plan = workshop.plan(survey, shape, keeping ? Planner.Goal.REPAIR : Planner.Goal.BALANCE);
        obstacle = "";
        if (!keeping || !plan.steps().isEmpty()) {
            workshop.log()
                    .change(Change.begin(
                            Operation.pending(keeping ? Operation.Kind.REPAIR : Operation.Kind.RESHAPE, shape, plan),
                            ledger));
        } else if (rules.scaler != null && sizing.isPresent()) {
            rules.scaler.trim(sizing.get(), survey);
        }
    }

    private void requireQuiet(Survey survey, Ledger ledger) {
        if (!survey.openSlots().equals(openSlots)) {
            openSlots = survey.openSlots();
            openSinceNanos = System.nanoTime();
        }
        if (!openSlots.isEmpty() && System.nanoTime() - openSinceNanos < rules.grace.toNanos()) {
            throw new Refusal(Refusal.Code.UNSETTLED, "slots are open, and another tool may be moving them");
        }
        ledger.operations().stream().limit(1).map(Operation::status).forEach(last -> {
            if (last.state() == Operation.State.FAILED
                    && System.currentTimeMillis() - last.endedMs() < rules.grace.toMillis()) {
                throw new Refusal(Refusal.Code.UNSETTLED, last.step());
            }
        });
    }

    private void note(String reason) {
        if (!reason.equals(obstacle)) {
            workshop.say().accept("Doing nothing, as " + reason);
        }
        obstacle = reason;
    }
}
