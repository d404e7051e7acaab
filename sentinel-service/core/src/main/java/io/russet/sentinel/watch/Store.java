package io.russet.sentinel.watch;

import io.russet.sentinel.model.SavedState;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Has the state saved whenever it changes, one save at a time, and holds back what must not be said before that. */
final class Store {
    private static final long RETRY_MS = 1000;
    private static final int MAX_WAITING = 10_000;

    private final Time time;
    private final Consumer<Effect> effects;
    private SavedState saved;
    private @Nullable SavedState writing;
    private List<Consumer<Boolean>> waitingForThis = new ArrayList<>();
    private List<Consumer<Boolean>> waitingForNext = new ArrayList<>();
    private boolean changed;
    private boolean withDirectives;
    private long failedMs = Time.NEVER;
    private long failures;

    Store(Time time, Consumer<Effect> effects, SavedState saved) {
        this.time = time;
        this.effects = effects;
        this.saved = saved;
    }

    /** What a restart would find, at the least. */
    SavedState saved() {
        return saved;
    }

    boolean isFailing() {
        return failedMs != Time.NEVER;
    }

    long failures() {
        return failures;
    }

    void changed() {
        changed = true;
    }

    /** The next save also brings the general directives and the users up to date. */
    void directivesChanged() {
        changed = true;
        withDirectives = true;
    }

    /** Tells the listener whether the state as it is now has become durable. */
    void afterSave(Consumer<Boolean> listener) {
        List<Consumer<Boolean>> waiting = changed ? waitingForNext : waitingForThis;
        if (!changed && writing == null) {
            listener.accept(true);
        } else if (waiting.size() == MAX_WAITING) {
            listener.accept(false);
        } else {
            waiting.add(listener);
        }
    }

    /** Due after each event. */
    void flush(Supplier<SavedState> current) {
        if (changed && writing == null && (!waitingForNext.isEmpty() || time.since(failedMs) >= RETRY_MS)) {
            writing = current.get();
            waitingForThis = waitingForNext;
            waitingForNext = new ArrayList<>();
            effects.accept(new Effect.Save(writing, withDirectives));
            changed = false;
            withDirectives = false;
        }
    }

    void onSaved(boolean succeeded) {
        saved = succeeded ? Objects.requireNonNull(writing) : saved;
        writing = null;
        changed |= !succeeded;
        failures += succeeded ? 0 : 1;
        failedMs = succeeded ? Time.NEVER : time.now();
        List<Consumer<Boolean>> listeners = waitingForThis;
        waitingForThis = new ArrayList<>();
        listeners.forEach(listener -> listener.accept(succeeded));
    }
}
