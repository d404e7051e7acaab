package io.russet.sentinel.watch;

import static io.russet.sentinel.watch.Effect.Level.WARNING;

import io.russet.sentinel.model.Option;
import io.russet.sentinel.model.Period;
import io.russet.sentinel.model.SavedState;
import java.util.ArrayDeque;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.Set;

/** What all groups of one Sentinel share. */
final class Context {
    final String id;
    final Surroundings surroundings;
    final VoteRule voteRule;
    final Time time = new Time();
    final Queue<Effect> effects = new ArrayDeque<>();
    final Journal journal;
    final Store store;
    final Tilt tilt;
    final Map<Option, String> options = new EnumMap<>(Option.class);
    final Map<Period, Long> periods = new EnumMap<>(Period.class);
    final Set<CrashPoint> crashPoints = EnumSet.noneOf(CrashPoint.class);

    /** Those that are open or opening, by number. */
    final Map<Long, Link> links = new HashMap<>();

    long malformedHellos;
    long malformedInfos;
    long refusedStrangers;

    private long currentEpoch;
    private long serial;

    /** For {@code SENTINEL SIMULATE-FAILURE}. */
    enum CrashPoint {
        CRASH_AFTER_ELECTION,
        CRASH_AFTER_PROMOTION
    }

    Context(SavedState saved, Surroundings surroundings, VoteRule voteRule) {
        this.surroundings = surroundings;
        this.voteRule = voteRule;
        id = saved.id();
        currentEpoch = saved.currentEpoch();
        options.putAll(saved.options());
        time.moveTo(surroundings.nowMs());
        journal = new Journal(surroundings, effects::add);
        store = new Store(time, effects::add, saved);
        tilt = new Tilt(this);
    }

    long period(Period period) {
        Long changed = periods.get(period);
        return changed == null ? period.usualMs : changed;
    }

    /** The greatest that this Sentinel has heard of, in any group. */
    long currentEpoch() {
        return currentEpoch;
    }

    void noteEpoch(long epoch, Group group) {
        if (epoch > currentEpoch) {
            currentEpoch = epoch;
            store.changed();
            group.announce(WARNING, "+new-epoch", Long.toString(epoch), "");
        }
    }

    /** Numbers links, and orders what happens within one millisecond. */
    long nextSerial() {
        return ++serial;
    }

    void crashAt(CrashPoint point) {
        if (crashPoints.contains(point)) {
            effects.add(new Effect.Crash());
        }
    }
}
