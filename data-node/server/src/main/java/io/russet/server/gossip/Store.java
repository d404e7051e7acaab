package io.russet.server.gossip;

import static java.util.Objects.requireNonNull;

import io.russet.server.bus.Claim;
import io.russet.server.config.LogLevel;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Has {@code nodes.conf} saved soon after each change, one save at a time, and knows what is on disk. */
final class Store {
    private static final long RETRY_MS = 1000;

    /** Between saves that hold only news of others. A reshard would otherwise cost every node a sync for every slot. */
    private static final long GAP_MS = 100;

    private final Context context;
    private List<Consumer<@Nullable String>> awaitingNext = new ArrayList<>();
    private List<Consumer<@Nullable String>> awaitingThis = List.of();
    private @Nullable Claim saved;
    private @Nullable Claim saving;
    private boolean dirty;
    private long begunMs = Member.NEVER;
    private long failedMs = Member.NEVER;

    Store(Context context) {
        this.context = context;
    }

    /** The latest that is on disk. */
    Claim claim() {
        return requireNonNull(saved);
    }

    boolean hasOwnId() {
        return saved != null && saved.id().equals(context.me().id);
    }

    /** Whether this node has taken its primary's slots, and the others cannot be told so yet. */
    boolean lacksPromotion() {
        return saved != null && saved.primaryId() != null && context.me().isVoter();
    }

    boolean isFailing() {
        return failedMs != Member.NEVER;
    }

    void changed() {
        dirty = true;
    }

    /** The listener gets null once all changes so far are on disk, or else the reason. */
    void afterSave(Consumer<@Nullable String> listener) {
        dirty = true;
        awaitingNext.add(listener);
    }

    /** Due at the end of each event. */
    void flush() {
        if (!dirty || saving != null || (context.since(failedMs) < RETRY_MS && awaitingNext.isEmpty())) {
            return;
        }
        Member me = context.me();
        Claim claim = new Claim(
                me.id,
                me.primary == null ? null : me.primary.id,
                context.currentEpoch,
                me.head().configEpoch,
                me.head().slots);
        boolean urgent = saved == null || !hasOwnId() || !awaitingNext.isEmpty() || isNews(saved, claim);
        if (urgent || context.since(begunMs) >= GAP_MS) {
            dirty = false;
            saving = claim;
            begunMs = context.nowMs;
            awaitingThis = awaitingNext;
            awaitingNext = new ArrayList<>();
            context.effects.add(new Effect.Save(Views.file(context, false)));
        }
    }

    void onSaved(@Nullable String failure) {
        Claim before = saved;
        Claim after = requireNonNull(saving);
        saving = null;
        if (failure != null && !isFailing()) {
            context.say(
                    LogLevel.WARNING,
                    "Cannot save the cluster's state, and neither votes nor stands until it can: " + failure);
        } else if (failure == null && isFailing()) {
            context.notice("The cluster's state is being saved again");
        }
        failedMs = failure == null ? Member.NEVER : context.nowMs;
        dirty |= failure != null;
        saved = failure == null ? after : before;
        if (failure == null && before != null && isNews(before, after)) {
            context.version++;
            context.messenger.announce(other -> true);
        }
        awaitingThis.forEach(listener -> listener.accept(failure));
        awaitingThis = List.of();
    }

    private static boolean isNews(Claim before, Claim after) {
        return !Objects.equals(before.primaryId(), after.primaryId())
                || (after.primaryId() == null
                        && (before.configEpoch() != after.configEpoch()
                                || !before.slots().equals(after.slots())));
    }
}
