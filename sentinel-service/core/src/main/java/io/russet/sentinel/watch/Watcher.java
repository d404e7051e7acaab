package io.russet.sentinel.watch;

import io.russet.protocol.client.Resp;
import io.russet.protocol.config.ConfigText;
import io.russet.sentinel.model.Hello;
import io.russet.sentinel.model.Period;
import io.russet.sentinel.model.SavedState;
import io.russet.sentinel.view.Event;
import io.russet.sentinel.view.Operation;
import io.russet.sentinel.view.Plan;
import io.russet.sentinel.view.Refusal;
import io.russet.sentinel.view.SentinelView;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One Sentinel. Each method is an event; after any of them, the caller carries out the effects that {@link #nextEffect} gives, and
 * calls {@link #tick} at {@link #wakeMs}.
 */
public final class Watcher {
    /** So often at least it looks at every group, and by that notices a stall. */
    private static final long MAX_SLEEP_MS = 250;

    final Context context;
    final Map<String, Group> groups = new LinkedHashMap<>();

    /** The state must be on disk by the time of {@link #start}. */
    public Watcher(SavedState saved, Surroundings surroundings, VoteRule voteRule) {
        context = new Context(saved, surroundings, voteRule);
    }

    public @Nullable Effect nextEffect() {
        return context.effects.poll();
    }

    public long wakeMs() {
        long earliest = context.time.now() + sleepMs();
        for (Group group : groups.values()) {
            earliest = Math.min(earliest, group.wakeMs);
        }
        return earliest;
    }

    /** The first event. However long it has been in coming, that was no stall, and nobody's silence. */
    public void start() {
        context.tilt.startAt(context.surroundings.nowMs());
        handle(() -> context.store
                .saved()
                .groups()
                .values()
                .forEach(group -> groups.put(group.name(), new Group(context, group))));
    }

    public void tick() {
        handle(() -> {});
    }

    public void onConnected(long link, String remoteIp, String localIp) {
        handle(link, open -> open.onConnected(remoteIp, localIp));
    }

    public void onReply(long link, Resp reply) {
        handle(link, open -> open.onReply(reply));
    }

    public void onClosed(long link, String reason) {
        handle(link, open -> open.onClosed(reason));
    }

    public void onSaved(boolean succeeded) {
        handle(() -> {
            context.store.onSaved(succeeded);
            groups.values().forEach(this::wake);
        });
    }

    /** A hello that was published to this Sentinel itself. */
    public void onHello(String text) {
        handle(() -> {
            Hello hello = Hello.parse(text);
            Group group = hello == null ? null : groups.get(hello.group());
            if (hello == null) {
                context.malformedHellos++;
            } else if (group != null) {
                wake(group).onHello(hello);
            }
        });
    }

    /** An event that arose outside, such as a script's failure. */
    public void publish(Effect.Level level, String type, String message) {
        handle(() -> context.journal.publish(level, type, "", message, ""));
    }

    /** Throws a {@link Refusal}. */
    public Plan planHandover(String name) {
        return compute(() -> {
            Group group = group(name);
            Ranking ranking = group.failover.plan(Attempt.Cause.HANDOVER);
            return new Plan(
                    ConfigText.decode(name),
                    group.primary().shown().toString(),
                    Objects.requireNonNull(ranking.winner()).shown().toString(),
                    ranking.explanation());
        });
    }

    /** Begins a failover that loses nothing, or fails. Throws a {@link Refusal}. */
    public Operation handOver(String name) {
        return compute(() -> {
            Group group = group(name);
            group.failover.plan(Attempt.Cause.HANDOVER);
            return group.failover.begin(Attempt.Cause.HANDOVER, "an operator asked for a handover");
        });
    }

    public SentinelView view() {
        return compute(() -> Views.of(context, groups.values()));
    }

    /** The fields of {@code INFO sentinel}, but for those about scripts. */
    public Map<String, Object> info() {
        return compute(() -> Descriptions.info(context, groups.values()));
    }

    public List<String> groupNames() {
        return List.copyOf(groups.keySet());
    }

    public List<Event> events() {
        return context.journal.events();
    }

    public List<Operation> operations() {
        return context.journal.operations();
    }

    public long period(Period period) {
        return context.period(period);
    }

    /** It is reviewed at the end of this event. */
    Group group(String name) {
        Group group = groups.get(name);
        if (group == null) {
            throw new Refusal(Refusal.Kind.NO_SUCH_GROUP, "No such master with that name");
        }
        return wake(group);
    }

    Group wake(Group group) {
        group.wakeMs = context.time.now();
        return group;
    }

    void handle(Runnable event) {
        compute(() -> {
            event.run();
            return true;
        });
    }

    private void handle(long number, Consumer<Link> event) {
        Link link = context.links.get(number);
        if (link != null) {
            handle(() -> {
                wake(link.group());
                event.accept(link);
            });
        }
    }

    private <T> T compute(Supplier<T> event) {
        Time time = context.time;
        time.moveTo(context.surroundings.nowMs());
        context.tilt.review();
        try {
            return event.get();
        } finally {
            for (Group group : groups.values()) {
                if (group.wakeMs <= time.now()) {
                    time.takeWake();
                    group.review();
                    // What it has just changed is looked at in the next millisecond.
                    group.wakeMs = Math.max(time.now() + 1, Math.min(time.takeWake(), time.now() + sleepMs()));
                }
            }
            context.store.flush(this::toSaved);
        }
    }

    private long sleepMs() {
        return Math.max(1, Math.min(MAX_SLEEP_MS, context.period(Period.TILT_TRIGGER) / 4));
    }

    private SavedState toSaved() {
        Map<String, SavedState.Group> saved = new LinkedHashMap<>();
        groups.forEach((name, group) -> saved.put(name, group.toSaved()));
        return new SavedState(context.id, context.currentEpoch(), new EnumMap<>(context.options), saved);
    }
}
