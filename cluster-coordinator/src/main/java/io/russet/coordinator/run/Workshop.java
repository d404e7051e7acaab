package io.russet.coordinator.run;

import io.russet.coordinator.ledger.RaftLog;
import io.russet.coordinator.model.Plan;
import io.russet.coordinator.model.Refusal;
import io.russet.coordinator.model.Shape;
import io.russet.coordinator.model.Survey;
import io.russet.coordinator.nodes.NodeClients;
import io.russet.coordinator.nodes.Scales;
import io.russet.coordinator.plan.Planner;
import io.russet.coordinator.survey.Surveyor;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/**
 * What operations are planned and run with.
 *
 * @param sample for how long requests are counted
 * @param patience how long an operation may get no further before it fails
 * @param say takes the lines of the service's log
 */
public record Workshop(
        RaftLog log, Surveyor surveyor, NodeClients clients, Duration sample, Duration patience, Consumer<String> say) {
    private static final int SETTLING_TRIES = 5;
    private static final long SETTLING_NANOS = 250_000_000;

    Plan plan(Survey survey, Shape shape, Planner.Goal goal) {
        try (NodeClients own = clients.apart()) {
            return Planner.plan(survey, shape, goal, new Scales(own, sample).of(survey));
        }
    }

    /** For a shape that is asked for. A cluster that is only briefly unsettled is waited for. */
    public Plan propose(Shape shape) {
        for (int tries = 1; ; tries++) {
            try {
                Survey survey = surveyor.survey();
                Planner.requireAttainable(survey, shape);
                return plan(survey, shape, Planner.Goal.BALANCE);
            } catch (Refusal e) {
                if (e.code() != Refusal.Code.UNSETTLED || tries == SETTLING_TRIES) {
                    throw e;
                }
                LockSupport.parkNanos(SETTLING_NANOS);
            }
        }
    }
}
