package io.russet.server.gossip;

import io.russet.protocol.bytes.HashSlot;
import io.russet.protocol.bytes.SlotSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Who owns each slot in this node's view, and which slots are open for moving key by key. */
final class Slots {
    final Map<Integer, Member> migrating = new TreeMap<>();
    final Map<Integer, Member> importing = new TreeMap<>();

    private final Context context;
    private final @Nullable Member[] owners = new Member[HashSlot.COUNT];

    Slots(Context context) {
        this.context = context;
    }

    @Nullable
    Member owner(int slot) {
        return owners[slot];
    }

    /** With null they have no owner. */
    void assign(SlotSet slots, @Nullable Member next) {
        if (slots.isEmpty()) {
            return;
        }
        Set<Member> losers = new LinkedHashSet<>();
        slots.stream().forEach(slot -> {
            if (owners[slot] != null) {
                losers.add(owners[slot]);
            }
            owners[slot] = next;
        });
        for (Member loser : losers) {
            loser.slots = loser.slots.minus(slots);
            loser.disowned = loser.disowned.minus(slots);
        }
        if (next != null) {
            next.wantsReplicas |= !next.isVoter() && context.members.all().anyMatch(member -> member.isReplica);
            next.slots = next.slots.plus(slots);
        }
        context.standing.reconsider();
        context.changed();
    }

    /** A move that was under way with a primary goes on with its successor. */
    void redirectOpen(Member former, Member successor) {
        migrating.replaceAll((slot, other) -> other == former ? successor : other);
        importing.replaceAll((slot, other) -> other == former ? successor : other);
    }

    void closeAll() {
        migrating.clear();
        importing.clear();
    }

    void forget(Member member) {
        assign(member.slots, null);
        migrating.values().removeIf(other -> other == member);
        importing.values().removeIf(other -> other == member);
    }
}
