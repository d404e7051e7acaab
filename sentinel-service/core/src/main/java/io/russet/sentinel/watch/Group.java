package io.russet.sentinel.watch;

import static io.russet.sentinel.watch.Effect.Level.NOTICE;
import static io.russet.sentinel.watch.Effect.Level.WARNING;

import io.russet.sentinel.model.Address;
import io.russet.sentinel.model.Hello;
import io.russet.sentinel.model.Option;
import io.russet.sentinel.model.Period;
import io.russet.sentinel.model.Report;
import io.russet.sentinel.model.SavedState;
import io.russet.sentinel.model.Setting;
import io.russet.sentinel.model.Settings;
import io.russet.sentinel.view.Operation;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One primary with its replicas and Sentinels. It knows which node is the primary, and gives its parts their turns. */
final class Group {
    private static final int PINGS_PER_DOWN_AFTER = 10;
    private static final long MIN_PING_MS = 5;

    /** Replicas tend to come soon after a primary, so it is asked about them more often at first. */
    private static final long SETTLING_MS = 10_000;

    final Context context;
    final String name;
    final Servers servers;
    final Peers peers;
    final Ballot ballot;
    final Vetting vetting;
    final Failover failover;
    final Reconciler reconciler;

    Settings settings;

    /** When it next has something to do, if no event comes first. */
    long wakeMs;

    private Server primary;
    private long configEpoch;
    private long switchedMs;
    private long servingMs = Time.NEVER;
    private long objectivelyDownMs = Time.NEVER;

    Group(Context context, SavedState.Group saved) {
        this.context = context;
        name = saved.name();
        settings = saved.settings();
        configEpoch = saved.configEpoch();
        switchedMs = context.time.now();
        wakeMs = switchedMs;
        servers = new Servers(this);
        peers = new Peers(this);
        ballot = new Ballot(this, saved.leaderEpoch());
        vetting = new Vetting(this, saved.replicas().isEmpty());
        failover = new Failover(this);
        reconciler = new Reconciler(this);
        primary = servers.add(saved.primary());
        saved.replicas().stream()
                .filter(address -> servers.find(address) == null)
                .forEach(servers::add);
        saved.sentinels().forEach(peers::add);
        announce(WARNING, "+monitor", primary.describe() + " quorum " + settings.quorum(), "");
    }

    Server primary() {
        return primary;
    }

    long configEpoch() {
        return configEpoch;
    }

    /** The latest epoch of the primary's data. Its own mark counts too, as this Sentinel may have lost its file. */
    long dataEpoch() {
        Report report = primary.lastReport();
        return Math.max(configEpoch, report == null ? 0 : report.supervision().epoch());
    }

    long switchedMs() {
        return switchedMs;
    }

    /** When this Sentinel last saw a primary at work. */
    long servingMs() {
        return servingMs;
    }

    long objectivelyDownMs() {
        return objectivelyDownMs;
    }

    boolean isObjectivelyDown() {
        return objectivelyDownMs != Time.NEVER;
    }

    String downVerdict() {
        return agreeing() + " of " + peers.seats() + " Sentinels see the primary down: " + primary.downReason();
    }

    boolean isPrimaryServing() {
        Report report = primary.lastReport();
        return !primary.isDown() && report != null && report.isPrimary() && !report.isStarting();
    }

    boolean isSettled() {
        return failover.lead() == null
                && !primary.isDown()
                && vetting.isConfirmed()
                && context.time.since(switchedMs) > SETTLING_MS;
    }

    /** Whether this Sentinel knows of no reason why the primary might be about to be replaced. */
    boolean mayVouch() {
        return !context.tilt.isCatchingUp()
                && !primary.isDown()
                && (ballot.epoch() <= configEpoch
                        || context.time.since(ballot.votedForOtherMs()) > settings.downAfterMs());
    }

    long pingPeriodMs() {
        return Math.min(
                context.period(Period.PING_PERIOD),
                Math.max(MIN_PING_MS, settings.downAfterMs() / PINGS_PER_DOWN_AFTER));
    }

    long electionTimeoutMs() {
        return Math.min(context.period(Period.ELECTION_TIMEOUT), settings.failoverTimeoutMs());
    }

    /** The end of an event about a member other than the primary. */
    String suffix() {
        return " @ " + name + " " + primary.shown().words();
    }

    void announce(Effect.Level level, String type, String message, String why) {
        context.journal.publish(level, type, name, message, why);
        if (level == WARNING) {
            runScript(Setting.NOTIFICATION_SCRIPT, type, message);
        }
    }

    void review() {
        servers.all().forEach(Server::review);
        peers.review();
        ballot.review();
        vetting.review();
        for (Server server : servers.all()) {
            server.judge(server == primary ? primaryFault() : "");
        }
        servingMs = isPrimaryServing() && vetting.isConfirmed() ? primary.pulse.validMs() : servingMs;
        judgeObjectively();
        failover.review();
        Lead lead = failover.lead();
        askPeers(lead);
        if (!context.tilt.isOn() && !failover.isDeciding()) {
            reconciler.review(lead == null ? null : lead.former());
        }
        peers.all().forEach(Member::reviewHello);
        servers.all().forEach(Member::reviewHello);
    }

    Address ownAddress(String localIp) {
        String host = Option.ANNOUNCE_IP.in(context.options);
        int port = Integer.parseInt(Option.ANNOUNCE_PORT.in(context.options));
        return new Address(host.isEmpty() ? localIp : host, port == 0 ? context.surroundings.port() : port);
    }

    /** Null while the primary that it would name is not on disk, so that no epoch is announced and then forgotten. */
    @Nullable
    Hello hello(String localIp) {
        SavedState state = context.store.saved();
        SavedState.Group saved = state.groups().get(name);
        return saved == null
                        || saved.configEpoch() != configEpoch
                        || !saved.primary().equals(primary.address())
                ? null
                : new Hello(ownAddress(localIp), context.id, state.currentEpoch(), name, primary.shown(), configEpoch);
    }

    void onHello(Hello hello) {
        if (hello.id().equals(context.id)) {
            return;
        }
        Peer sender = peers.onHello(hello);
        context.noteEpoch(Math.max(hello.currentEpoch(), hello.configEpoch()), this);
        if (sender == null || !supersedes(hello)) {
            return;
        }
        failover.cancel("another Sentinel has finished a failover in epoch " + hello.configEpoch());
        Server next = servers.find(hello.primary());
        Attempt observed =
                new Attempt(this, Attempt.Cause.HEARSAY, primary.isDown() ? downVerdict() : "another Sentinel led it");
        observed.epoch = hello.configEpoch();
        observed.leader = sender.id;
        observed.to = hello.primary().toString();
        if (next != primary) {
            observed.record(Operation.State.SUCCEEDED, 1, "done");
            announce(WARNING, "+config-update-from", sender.describe(), "");
        }
        switchTo(
                next == null ? servers.add(hello.primary()) : next, hello.configEpoch(), "observer", observed.reason());
    }

    /** Answers a candidate. The listener hears once the vote is durable. */
    void vote(String candidate, long epoch, Consumer<Ballot.Vote> listener) {
        long before = ballot.epoch();
        ballot.consider(candidate, epoch, listener);
        if (ballot.epoch() != before) {
            failover.deferTo(candidate);
        }
    }

    /** {@code part} is this Sentinel's in it, as the reconfiguration script is told. */
    void switchTo(Server next, long epoch, String part, String why) {
        Server former = primary;
        primary = next;
        configEpoch = epoch;
        switchedMs = context.time.now();
        objectivelyDownMs = Time.NEVER;
        servingMs = Time.NEVER;
        context.store.changed();
        next.changeRole();
        vetting.onSwitch();
        failover.onSwitch();
        peers.all().forEach(Peer::forgetOpinion);
        peers.all().forEach(Member::helloSoon);
        if (next != former) {
            former.changeRole();
            Address from = former.shown();
            Address to = next.shown();
            announce(WARNING, "+switch-master", name + " " + from.words() + " " + to.words(), why);
            runScript(
                    Setting.CLIENT_RECONFIG_SCRIPT,
                    name,
                    part,
                    "start",
                    from.host(),
                    Integer.toString(from.port()),
                    to.host(),
                    Integer.toString(to.port()));
            servers.replicas().forEach(replica -> announce(NOTICE, "+slave", replica.describe(), ""));
        }
        vetting.review();
        for (Server server : servers.all()) {
            server.repointing.stage = Repointing.Stage.NONE;
            server.helloSoon();
            server.heartbeat.send();
            server.refresh();
        }
        context.time.wakeAt(switchedMs);
    }

    void reset() {
        if (failover.isDeciding()) {
            failover.cancel("the group has been reset");
        }
        servers.reset();
        peers.reset();
        announce(WARNING, "+reset-master", primary.describe(), "");
    }

    void remove() {
        failover.cancel("the group is no longer watched");
        announce(WARNING, "-monitor", primary.describe(), "");
        for (Server server : servers.all()) {
            server.heartbeat.end();
            server.disconnect("the group is no longer watched");
        }
        peers.all().forEach(peer -> peer.disconnect("the group is no longer watched"));
    }

    SavedState.Group toSaved() {
        Map<String, Address> sentinels = new LinkedHashMap<>();
        peers.all().forEach(peer -> sentinels.put(peer.id, peer.address()));
        return new SavedState.Group(
                name,
                primary.address(),
                settings,
                configEpoch,
                ballot.epoch(),
                servers.replicas().stream().map(Member::address).toList(),
                sentinels);
    }

    /** Two forced failovers can share an epoch. Any rule that all apply alike then settles it. */
    private boolean supersedes(Hello hello) {
        return hello.configEpoch() > configEpoch
                || (hello.configEpoch() == configEpoch
                        && configEpoch > 0
                        && !primary.isAt(hello.primary())
                        && (servers.find(hello.primary()) != null
                                || !(hello.primary().isName() || primary.shown().isName()))
                        && hello.primary().toString().compareTo(primary.shown().toString()) > 0);
    }

    /** Why a primary that answers is down all the same, or empty. */
    private String primaryFault() {
        Report report = primary.lastReport();
        if (report == null || report.isPrimary()) {
            // A leader's hello is given time to come.
            long helloMs = context.period(Period.PUBLISH_PERIOD);
            return servers.all().stream()
                    .filter(server -> vetting.isUnheardOfSuccessor(server)
                            && context.time.reached(server.roleSinceMs() + helloMs))
                    .map(server -> server.shown() + " is the primary of a later epoch")
                    .findFirst()
                    .orElse(vetting.fault());
        }
        boolean hasSuccessor = servers.replicas().stream().anyMatch(server -> {
            Report other = server.report();
            return other != null && other.isPrimary() && primary.follows(server);
        });
        long graceMs = settings.downAfterMs() + (hasSuccessor ? 0 : 2 * context.period(Period.INFO_PERIOD));
        return context.time.reached(primary.roleSinceMs() + graceMs) ? "it says that it is a replica" : "";
    }

    private int agreeing() {
        return 1 + peers.count(Peer::saysDown);
    }

    private void judgeObjectively() {
        if (!primary.isDown()) {
            peers.all().forEach(Peer::forgetOpinion);
        }
        boolean down = primary.isDown() && agreeing() >= settings.quorum();
        if (down == isObjectivelyDown() || context.tilt.isOn()) {
            return;
        }
        objectivelyDownMs = down ? context.time.now() : Time.NEVER;
        String tally = down ? " #quorum " + agreeing() + "/" + settings.quorum() : "";
        announce(WARNING, down ? "+odown" : "-odown", primary.describe() + tally, "");
    }

    private void askPeers(@Nullable Lead lead) {
        long electionEpoch = lead == null ? 0 : lead.electionEpoch();
        if (lead != null && electionEpoch != 0) {
            peers.all().forEach(peer -> peer.ask(electionEpoch, lead.phase().sinceMs()));
        } else if (primary.isDown() && !context.tilt.isOn()) {
            peers.all().forEach(peer -> peer.ask(0, primary.downSinceMs()));
        }
    }

    private void runScript(Setting script, String... arguments) {
        if (!settings.text(script).isEmpty()) {
            context.effects.add(
                    new Effect.RunScript(Stream.concat(Stream.of(settings.text(script)), Arrays.stream(arguments))
                            .toList()));
        }
    }
}
