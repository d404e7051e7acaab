package io.russet.server.availability;

import io.russet.storage.keyspace.ExpiryMode;
import io.russet.storage.keyspace.Keyspace;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Where persistence and replication say what the node must refuse or put off, so that the engine can obey without
 * knowing of them. While nothing is restricted, that costs a command one comparison.
 */
public final class Availability {
    private final Keyspace keyspace;
    private final Map<Refusal, String> refusals = new EnumMap<>(Refusal.class);
    private final Set<Pause> pauses = EnumSet.noneOf(Pause.class);
    private Runnable resume = () -> {};
    private boolean replica;
    private boolean restricted;
    private Runnable alarm = () -> {};
    private long alarmMs = Long.MAX_VALUE;

    /** Why commands get an error. The first that applies is given, and the order is Redis's. */
    public enum Refusal {
        SAVE_FAILED(Scope.WRITES_AND_PING),
        APPEND_FAILED(Scope.WRITES_AND_PING),
        TOO_FEW_REPLICAS(Scope.WRITES),
        READ_ONLY(Scope.WRITES),
        /** The node has yet to learn its role. */
        UNDECIDED(Scope.WRITES),
        FENCED(Scope.WRITES),
        STALE(Scope.FRESH_DATA),
        LOADING(Scope.DATA);

        public final Scope scope;

        Refusal(Scope scope) {
            this.scope = scope;
        }
    }

    /** The commands that a refusal is for. */
    public enum Scope {
        WRITES,
        /** So that whatever monitors the node notices. */
        WRITES_AND_PING,
        FRESH_DATA,
        DATA
    }

    /** Why writes wait. They then run as if they had just arrived. */
    public enum Pause {
        SNAPSHOT_BACKLOG(false),
        APPEND_BACKLOG(false),
        SPILL_BACKLOG(false),
        MAKING_ROOM(false),
        MIGRATE(false),
        FENCE(false),
        RELOAD(true),
        FAILOVER(true),
        SHUTDOWN(true),
        CLIENT_WRITES(true),
        /** Every command waits. */
        CLIENT_ALL(true),
        /** Reads wait too, so that a short load at start-up shows as a delay and not as errors. */
        EARLY_LOADING(true);

        /** Whether expiry and eviction stop too, so that nothing changes at all. */
        private final boolean total;

        Pause(boolean total) {
            this.total = total;
        }
    }

    public Availability(Keyspace keyspace) {
        this.keyspace = keyspace;
    }

    /** Sets what is told when a pause ends. */
    public void whenResumed(Runnable listener) {
        resume = listener;
    }

    /** {@code error} is the whole reply, with its code. Null lifts the refusal. */
    public void refuse(Refusal refusal, @Nullable String error) {
        if (error == null ? refusals.remove(refusal) != null : refusals.put(refusal, error) == null) {
            update();
        }
    }

    public void pauseWrites(Pause pause, boolean paused) {
        if (paused ? pauses.add(pause) : pauses.remove(pause)) {
            update();
            if (!paused) {
                resume.run();
            }
        }
    }

    /** Lets the requests that wait be tried again, as a reason for that elsewhere has ended. */
    public void retryWaiting() {
        resume.run();
    }

    /** Has the task run before any batch of commands that starts at or after that uptime. It replaces the last such. */
    public void setAlarm(long uptimeMs, Runnable task) {
        alarmMs = uptimeMs;
        alarm = task;
    }

    /** Due before a batch, and after a slow command in it. A timer would not do: after a stall, requests are read before timers run. */
    public void checkAlarm(long uptimeMs) {
        if (uptimeMs >= alarmMs) {
            alarm.run();
        }
    }

    public void setReplica(boolean replica) {
        this.replica = replica;
        update();
    }

    /** Whether anything is refused or paused. */
    public boolean isRestricted() {
        return restricted;
    }

    public Map<Refusal, String> refusals() {
        return refusals;
    }

    public boolean isPaused() {
        return restricted && !pauses.isEmpty();
    }

    public boolean isPausedForMoreThan(Pause pause) {
        return pauses.size() > (pauses.contains(pause) ? 1 : 0);
    }

    public boolean isPaused(Pause pause) {
        return pauses.contains(pause);
    }

    public boolean isLoading() {
        return refusals.containsKey(Refusal.LOADING);
    }

    public boolean isUndecided() {
        return refusals.containsKey(Refusal.UNDECIDED);
    }

    public boolean isReplica() {
        return replica;
    }

    /** Whether the node may not remove keys of its own accord, whatever its role. */
    public boolean isFrozen() {
        return restricted && (isLoading() || isUndecided() || pauses.stream().anyMatch(pause -> pause.total));
    }

    /** How clients' commands see expired keys. */
    public ExpiryMode expiry() {
        return replica || isFrozen() ? ExpiryMode.HIDE : ExpiryMode.DELETE;
    }

    private void update() {
        restricted = !refusals.isEmpty() || !pauses.isEmpty();
        if (keyspace.expiry() != ExpiryMode.IGNORE) {
            keyspace.setExpiry(expiry());
        }
    }
}
