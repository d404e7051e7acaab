package io.russet.sentinel.watch;

import io.russet.protocol.client.Resp;
import io.russet.sentinel.model.Address;
import io.russet.sentinel.model.Names;
import io.russet.sentinel.model.Numbers;
import io.russet.sentinel.model.Option;
import io.russet.sentinel.model.Period;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/** Another Sentinel that watches the same group: what it thinks of the primary, and whom it has voted for. */
final class Peer extends Member {
    static final String NOBODY = "*";

    private static final long EAGER_ASK_MS = 20;
    private static final int OPINION_LIFE_PERIODS = 5;

    final String id;

    /** When its last hello came. */
    long heardMs = Time.NEVER;

    private long awaitedOn;
    private long askedMs = Time.NEVER;
    private long askedForVoteIn;
    private long saidDownMs = Time.NEVER;
    private String vote = NOBODY;
    private long voteEpoch;
    private boolean briefed;

    Peer(Group group, String id, Address address) {
        super(group, address);
        this.id = id;
    }

    boolean saysDown() {
        return !context.time.reached(saidDownMs + OPINION_LIFE_PERIODS * context.period(Period.ASK_PERIOD));
    }

    void forgetOpinion() {
        saidDownMs = Time.NEVER;
    }

    /** {@link #NOBODY} also if it has voted and does not know for whom. */
    String vote() {
        return vote;
    }

    long voteEpoch() {
        return voteEpoch;
    }

    /** Whether it has told a newcomer which members there are, and how far the epochs have got. */
    boolean hasBriefed() {
        return briefed && heardMs != Time.NEVER;
    }

    void review() {
        link.review();
        pulse.review(group.pingPeriodMs());
    }

    /** Asks whether it sees the primary down, and with an epoch other than 0 for its vote. While that is news, it asks often. */
    void ask(long electionEpoch, long newsSinceMs) {
        long periodMs = Math.min(
                context.period(Period.ASK_PERIOD), Math.max(EAGER_ASK_MS, context.time.since(newsSinceMs) / 10));
        boolean newElection = electionEpoch > askedForVoteIn;
        if (!link.isReady()
                || (!newElection && (awaitedOn == link.number() || !context.time.reached(askedMs + periodMs)))) {
            return;
        }
        awaitedOn = link.number();
        askedMs = context.time.now();
        askedForVoteIn = Math.max(askedForVoteIn, electionEpoch);
        query(
                electionEpoch == 0 ? context.store.saved().currentEpoch() : electionEpoch,
                electionEpoch == 0 ? NOBODY : context.id,
                () -> awaitedOn = 0);
    }

    @Override
    String describe() {
        return "sentinel " + id + " " + shown().words() + group.suffix();
    }

    @Override
    List<String> credentials() {
        String password = Option.SENTINEL_PASS.in(context.options);
        return password.isEmpty()
                ? context.surroundings.credentials("", context.surroundings.password())
                : context.surroundings.credentials(Option.SENTINEL_USER.in(context.options), password);
    }

    @Override
    String nameOf(String command) {
        return command;
    }

    /** Otherwise one Sentinel could vote under two ids. One that cannot be asked is taken on trust, as Redis takes all. */
    @Override
    void identify(Link greeting) {
        greeting.check(
                reply -> reply.isError() || Link.textOf(reply).equals(id) ? "" : "another Sentinel answers there",
                "SENTINEL",
                "MYID");
    }

    @Override
    void onReady() {
        if (!group.ballot.isSeated() && !briefed) {
            link.send(reply -> forEachListed(reply, group.peers::onListed), "SENTINEL", "SENTINELS", group.name);
            link.send(
                    reply -> forEachListed(
                            reply, (runId, address) -> group.servers.discover(address, "another Sentinel knows it")),
                    "SENTINEL",
                    "SLAVES",
                    group.name);
            // No vote is ever given in epoch 0, but the reply names the last that was.
            query(0, context.id, () -> briefed = true);
        }
    }

    /** The listener gets each member's run id and address. */
    private static void forEachListed(Resp reply, BiConsumer<String, Address> listener) {
        for (Resp entry : reply instanceof Resp.Array list ? list.items() : List.<Resp>of()) {
            Map<String, String> fields = new HashMap<>();
            List<Resp> items = entry instanceof Resp.Array || entry instanceof Resp.Map ? entry.items() : List.of();
            for (int i = 0; i + 1 < items.size(); i += 2) {
                fields.put(Link.textOf(items.get(i)), Link.textOf(items.get(i + 1)));
            }
            Address address = Address.parse(fields.getOrDefault("ip", ""), fields.getOrDefault("port", ""));
            if (address != null) {
                listener.accept(fields.getOrDefault("runid", ""), address);
            }
        }
    }

    private void query(long epoch, String candidate, Runnable whenAnswered) {
        Server primary = group.primary();
        link.send(
                reply -> {
                    whenAnswered.run();
                    onOpinion(reply, primary);
                },
                "SENTINEL",
                "is-master-down-by-addr",
                primary.shown().host(),
                Integer.toString(primary.shown().port()),
                Long.toString(epoch),
                candidate);
    }

    private void onOpinion(Resp reply, Server about) {
        if (!(reply instanceof Resp.Array array
                && array.items().size() == 3
                && array.items().get(0) instanceof Resp.Int down
                && array.items().get(2) instanceof Resp.Int epoch
                && epoch.number() <= Numbers.MAX_EPOCH)) {
            return;
        }
        if (about.isPrimary()) {
            saidDownMs = down.number() == 1 ? context.time.now() : Time.NEVER;
        }
        String leader = Link.textOf(array.items().get(1));
        if (epoch.number() > voteEpoch || (epoch.number() == voteEpoch && Names.isId(leader))) {
            voteEpoch = epoch.number();
            vote = Names.isId(leader) ? leader : NOBODY;
            context.noteEpoch(voteEpoch, group);
        }
    }
}
