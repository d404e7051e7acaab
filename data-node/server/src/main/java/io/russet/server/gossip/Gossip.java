package io.russet.server.gossip;

import io.russet.server.bus.Endpoint;
import io.russet.server.bus.Packet;
import io.russet.server.config.LogLevel;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One node's view of the cluster. Each method is an event; after any of them the caller carries out the effects that {@link
 * #nextEffect} gives. One thread at a time may use it. Its first effect is a save, and no link may be reported before that is done.
 */
public final class Gossip {
    private static final long MIN_TICK_MS = 10;
    private static final long MAX_TICK_MS = 100;
    private static final int TICKS_PER_TIMEOUT = 20;
    private static final long MIN_STALL_MS = 500;

    private final Context context;
    private final Inbox inbox;
    private final Orders orders;
    private long tickedMs;

    public Gossip(NodesFile file, Settings settings, Surroundings surroundings, VoteRule voteRule) {
        context = new Context(settings, surroundings, voteRule);
        inbox = new Inbox(context);
        orders = new Orders(context, inbox);
        tickedMs = Member.NEVER;
        Views.restore(context, file);
        context.comeback.begin();
        adopt(settings);
    }

    public @Nullable Effect nextEffect() {
        return context.effects.poll();
    }

    public boolean hasEffects() {
        return !context.effects.isEmpty();
    }

    /** How soon {@link #tick} is due again. */
    public long tickPeriodMs() {
        boolean urgent = context.candidacy.isRunning() || context.handover.isRunning();
        return urgent
                ? MIN_TICK_MS
                : Math.max(MIN_TICK_MS, Math.min(MAX_TICK_MS, context.timeoutMs() / TICKS_PER_TIMEOUT));
    }

    /** Until when the {@link Topology} may be relied on. Later the others may have given this node up, unless it has ticked again. */
    public long trustedUntilMs() {
        return context.me().replicas.isEmpty() || tickedMs == Member.NEVER ? Long.MAX_VALUE : tickedMs + stallMs();
    }

    public void tick() {
        handle(() -> {
            if (tickedMs == Member.NEVER) {
                context.failures.forgiveAll();
            } else if (context.since(tickedMs) > stallMs()) {
                context.say(LogLevel.WARNING, "The cluster bus has not run for " + context.since(tickedMs) + " ms");
                context.failures.forgiveAll();
                context.standing.onStall();
            }
            tickedMs = context.nowMs;
            context.links.tick();
            context.failures.tick();
            context.rumours.tick();
            context.comeback.tick();
            context.migration.tick();
        });
    }

    public void configure(Settings settings) {
        if (!settings.equals(context.settings)) {
            adopt(settings);
        }
    }

    private void adopt(Settings settings) {
        handle(() -> {
            boolean announced = !context.settings.announced().ip().isEmpty();
            Member me = context.me();
            Endpoint endpoint = settings.announced();
            context.settings = settings;
            me.endpoint = endpoint.ip().isEmpty() && !announced ? endpoint.at(me.endpoint.ip()) : endpoint;
            me.hostname = settings.hostname();
            me.name = settings.name();
            me.noFailover = settings.noFailover();
            context.changed();
            context.members.others().forEach(context.links::ping);
        });
    }

    public void onData(DataState state) {
        handle(() -> context.data.update(state, context.nowMs > trustedUntilMs()));
    }

    /** Returns the link's number, or 0 if it is to be closed. */
    public long onAccepted(String remoteIp, String localIp) {
        return compute(() -> {
            Link link = context.links.accept(remoteIp, localIp);
            return link == null ? 0 : link.number;
        });
    }

    public void onConnected(long link, String remoteIp) {
        handle(link, open -> context.links.onConnected(open, remoteIp));
    }

    public void onPacket(long link, Packet packet) {
        handle(link, open -> inbox.onPacket(open, packet));
    }

    public void onClosed(long link) {
        handle(link, context.links::onClosed);
    }

    /** With null if it has succeeded, and otherwise the reason. */
    public void onSaved(@Nullable String failure) {
        handle(() -> context.store.onSaved(failure));
    }

    /** Sends a message to all other nodes, or to those of this shard. */
    public void publish(Packet.Message message, boolean toShard) {
        Member head = context.me().head();
        Packet packet = context.messenger.packet(toShard ? Packet.Type.PUBLISH_TO_SHARD : Packet.Type.PUBLISH, message);
        context.messenger.broadcast(packet, other -> !toShard || other.head() == head);
    }

    /** An operator's command. It throws a {@link CommandError} if that is refused. */
    public <T> T order(Function<Orders, T> command) {
        return compute(() -> command.apply(orders));
    }

    /** The listener gets null once all changes so far are on disk, or else the reason. */
    public void afterSave(Consumer<@Nullable String> listener) {
        handle(() -> context.store.afterSave(listener));
    }

    /** Whether a primary that is told to stop has reason to wait for a replica to take over. */
    public boolean expectsSuccessor() {
        return context.handover.expectsSuccessor();
    }

    /** Whether this replica's primary is known to be the node that answers at its address now. */
    public boolean reachesPrimary() {
        Member primary = context.me().primary;
        return primary != null
                && primary.outbound != null
                && primary.outbound.answered
                && (primary.owedSinceMs == Member.NEVER
                        || context.since(primary.owedSinceMs) < context.timeoutMs() / 2);
    }

    /** Whether a node of the cluster is known to be at the link's other end. */
    public boolean isMembers(long link) {
        Link open = context.links.find(link);
        return open != null && open.member != null;
    }

    public int linkCount() {
        return context.links.all().size();
    }

    /** That of the present {@link #topology}. */
    public long version() {
        return context.version;
    }

    public Topology topology() {
        return Views.topology(context);
    }

    public Overview overview() {
        return compute(() -> Views.overview(context));
    }

    private long stallMs() {
        return Math.max(MIN_STALL_MS, context.timeoutMs());
    }

    private void handle(long number, Consumer<Link> event) {
        Link link = context.links.find(number);
        if (link != null) {
            handle(() -> event.accept(link));
        }
    }

    private void handle(Runnable event) {
        compute(() -> {
            event.run();
            return true;
        });
    }

    private <T> T compute(Supplier<T> event) {
        context.nowMs = context.surroundings.nowMs();
        try {
            return event.get();
        } finally {
            context.handover.review();
            context.candidacy.review();
            context.standing.review();
            context.switches.review();
            context.store.flush();
        }
    }
}
