package io.russet.sentinel.watch;

import static io.russet.sentinel.watch.Effect.Level.NOTICE;

import io.russet.sentinel.model.Address;
import io.russet.sentinel.model.Hello;
import io.russet.sentinel.model.Names;
import io.russet.sentinel.model.Period;
import io.russet.sentinel.model.SavedState;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The other Sentinels of a group. Each holds a seat that counts toward the majority, whether it answers or not. */
final class Peers {
    private static final int PROVISIONAL_HELLO_PERIODS = 3;
    private static final long STAGGER_MS = 100;

    private final Group group;
    private final Context context;

    /** Replaced, never changed. */
    private List<Peer> all = List.of();

    private long resetMs;
    private long majoritySinceMs = Time.NEVER;

    Peers(Group group) {
        this.group = group;
        context = group.context;
    }

    List<Peer> all() {
        return all;
    }

    @Nullable
    Peer find(String id) {
        for (Peer peer : all) {
            if (peer.id.equals(id)) {
                return peer;
            }
        }
        return null;
    }

    Peer add(String id, Address address) {
        Peer peer = new Peer(group, id, address);
        all = Stream.concat(all.stream(), Stream.of(peer)).toList();
        return peer;
    }

    /** Like the other counts, with this Sentinel. */
    int seats() {
        return all.size() + 1;
    }

    int majority() {
        return seats() / 2 + 1;
    }

    int votesNeeded() {
        return Math.max(majority(), group.settings.quorum());
    }

    int usable() {
        return 1 + count(peer -> !peer.isDown());
    }

    int count(Predicate<Peer> condition) {
        int count = 0;
        for (Peer peer : all) {
            count += condition.test(peer) ? 1 : 0;
        }
        return count;
    }

    /** Whether a majority has answered without a break for so long. If so, no failover can have gone unheard of for that long. */
    boolean hasHadMajorityFor(long durationMs) {
        return majoritySinceMs != Time.NEVER && context.time.reached(majoritySinceMs + durationMs);
    }

    /** The latest time at which so many were in touch that the rest could not have elected a leader. */
    long blockingContactMs() {
        int othersNeeded = seats() - votesNeeded();
        if (othersNeeded <= 0) {
            return context.time.now();
        }
        long[] proven =
                all.stream().mapToLong(peer -> peer.pulse.provenMs()).sorted().toArray();
        return proven[proven.length - othersNeeded];
    }

    /** How long to leave the lead to those with a lower id, so that votes are seldom split. */
    long turnMs() {
        return STAGGER_MS * count(peer -> peer.isReachable() && peer.id.compareTo(context.id) < 0);
    }

    void review() {
        for (Peer peer : all) {
            peer.review();
            peer.judge("");
            if (peer.provisional
                    && context.time.reached(
                            resetMs + PROVISIONAL_HELLO_PERIODS * context.period(Period.PUBLISH_PERIOD))) {
                remove(peer);
            }
        }
        boolean hasMajority = 1 + count(peer -> !peer.isDown() && peer.pulse.provenMs() != Time.NEVER) >= majority();
        if (!hasMajority || context.tilt.isOn()) {
            majoritySinceMs = Time.NEVER;
        } else if (majoritySinceMs == Time.NEVER) {
            majoritySinceMs = context.time.now();
        }
    }

    /** Forgets those that do not answer. The others keep their seats if they go on saying hello, so the majority never dips. */
    void reset() {
        resetMs = context.time.now();
        for (Peer peer : all) {
            peer.provisional = true;
            if (peer.isDown() || !peer.link.isReady()) {
                remove(peer);
            }
        }
    }

    /** Returns the sender, or null if there is no room for it. */
    @Nullable
    Peer onHello(Hello hello) {
        Peer sender = find(hello.id());
        if (sender == null || !sender.isAt(hello.sender())) {
            sender = seat(sender, hello);
        }
        if (sender != null) {
            sender.heardMs = context.time.now();
            sender.provisional = false;
        }
        return sender;
    }

    /** A newcomer learns of the seats that others know, so that it does not take a part of them for a majority. */
    void onListed(String id, Address address) {
        if (Names.isId(id)
                && !id.equals(context.id)
                && find(id) == null
                && all.size() < SavedState.MAX_SENTINELS
                && all.stream()
                        .noneMatch(peer -> peer.isAt(address) || address.is(group.ownAddress(peer.link.localIp())))) {
            group.announce(NOTICE, "+sentinel", add(id, address).describe(), "another Sentinel knows it");
            context.store.changed();
        }
    }

    /** A new id at a known address replaces its holder. One that has only moved there does not, as the holder may have moved too. */
    private @Nullable Peer seat(@Nullable Peer known, Hello hello) {
        for (Peer holder : all) {
            if (holder.isAt(hello.sender()) && known == null) {
                group.announce(NOTICE, "-dup-sentinel", holder.describe(), hello.id() + " has taken its seat");
                remove(holder);
            } else if (holder.isAt(hello.sender())) {
                group.announce(NOTICE, "+sentinel-invalid-addr", holder.describe(), hello.id() + " is there now");
                holder.moveTo(new Address(holder.address().host(), 0));
            }
        }
        if (known != null) {
            String move =
                    " ip " + hello.sender().host() + " port " + hello.sender().port() + " for " + hello.id();
            group.announce(NOTICE, "+sentinel-address-switch", group.primary().describe() + move, "");
            known.moveTo(hello.sender());
            return known;
        }
        if (all.size() == SavedState.MAX_SENTINELS) {
            return null;
        }
        Peer peer = add(hello.id(), hello.sender());
        group.announce(NOTICE, "+sentinel", peer.describe(), "");
        context.store.changed();
        return peer;
    }

    private void remove(Peer peer) {
        peer.disconnect("it is forgotten");
        all = all.stream().filter(kept -> kept != peer).toList();
        context.store.changed();
    }
}
