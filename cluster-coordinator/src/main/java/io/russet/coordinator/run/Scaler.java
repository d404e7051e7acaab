package io.russet.coordinator.run;

import io.russet.coordinator.model.Refusal;
import io.russet.coordinator.model.Shape;
import io.russet.coordinator.model.Survey;
import io.russet.coordinator.plan.Sizing;
import io.russet.coordinator.survey.StatefulSet;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Makes a StatefulSet and its cluster follow the numbers of shards and replicas that the coordinator was started with. Pods come before the
 * shape that needs them, and go only once they have been drained and released. It remembers nothing, so it can stop at any point.
 */
public final class Scaler {
    private final StatefulSet pods;
    private final Shape declared;
    private final Consumer<String> say;
    private String trouble = "";
    private boolean listed;

    public Scaler(StatefulSet pods, Shape declared, Consumer<String> say) {
        this.pods = pods;
        this.declared = declared;
        this.say = say;
    }

    /** Throws a {@link Refusal} for a shape that this would undo at once. */
    public void requireDeclared(Shape shape) {
        if (shape.shards() != declared.shards() || shape.replicasPerShard() != declared.replicasPerShard()) {
            throw new Refusal(
                    Refusal.Code.DECLARED,
                    "this cluster is installed with " + declared.shards() + " shards and " + declared.replicasPerShard()
                            + " replicas for each; change those numbers in its Helm values");
        }
    }

    /**
     * Lists the pods anew, and as the leader adds those that are missing. Empty while Kubernetes does not answer. Throws a {@link Refusal}
     * if it never has: a plan would then not know the nodes by the names that its shape excludes.
     */
    Optional<Sizing> look(boolean leads) {
        int needed = declared.shards() * (1 + declared.replicasPerShard());
        try {
            int size = pods.refresh();
            listed = true;
            if (leads && size < needed) {
                resize(size, needed);
            }
            if (size <= needed) {
                trouble = "";
            }
            return Optional.of(new Sizing(
                    declared.shards(), declared.replicasPerShard(), addresses(0, needed), addresses(needed, size)));
        } catch (IOException e) {
            complain(e);
            if (!listed) {
                throw new Refusal(Refusal.Code.UNSETTLED, "Kubernetes has not listed the pods yet");
            }
            return Optional.empty();
        }
    }

    /** The survey must have been made since the sizing, with no operation running. */
    void trim(Sizing sizing, Survey survey) {
        try {
            if (!sizing.surplus().isEmpty() && sizing.isDrained(survey)) {
                resize(
                        sizing.kept().size() + sizing.surplus().size(),
                        sizing.kept().size());
            }
        } catch (IOException e) {
            complain(e);
        }
    }

    private void complain(IOException failure) {
        if (!trouble.equals(failure.getMessage())) {
            trouble = String.valueOf(failure.getMessage());
            say.accept("Cannot scale " + pods.description() + ": " + trouble);
        }
    }

    private void resize(int from, int to) throws IOException {
        pods.resize(to);
        say.accept("Scaled " + pods.description() + " from " + from + " to " + to + " pods");
        pods.refresh();
    }

    private List<String> addresses(int from, int to) {
        return IntStream.range(from, to).mapToObj(pods::addressOf).toList();
    }
}
