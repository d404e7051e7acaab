package io.russet.sentinel.watch;

import static io.russet.sentinel.watch.Effect.Level.DEBUG;
import static io.russet.sentinel.watch.Effect.Level.NOTICE;
import static io.russet.sentinel.watch.Effect.Level.WARNING;

import io.russet.protocol.client.Resp;
import io.russet.sentinel.model.Address;
import io.russet.sentinel.model.Hello;
import io.russet.sentinel.model.Period;
import io.russet.sentinel.model.Report;
import io.russet.sentinel.model.Setting;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A data node: the group's primary, or any other that belongs to it. It stays the same object when its role changes. */
final class Server extends Member {
    private static final long UNSETTLED_INFO_MS = 1000;
    private static final int MAX_ALIASES = 4;
    private static final int SILENT_HELLO_PERIODS = 3;

    final Heartbeat heartbeat = new Heartbeat(this);
    final Repointing repointing = new Repointing();

    private final Link subscription;
    private final List<Address> aliases = new ArrayList<>();
    private boolean subscribed;
    private long subscriptionHeardMs;
    private boolean scriptKilled;

    private @Nullable Report report;
    private String infoText = "";
    private String memberRunId = "";
    private int priority = Report.DEFAULT_PRIORITY;
    private long reportedOn;
    private long reportedMs = Time.NEVER;
    private long askedMs = Time.NEVER;
    private long lastAskSerial;
    private long answeredAskSerial;
    private long reportAskSerial;
    private long reportSerial;
    private long roleSinceMs;
    private long upstreamSinceMs;
    private long startedMs;

    Server(Group group, Address address) {
        super(group, address);
        subscription = new Link(context, this, "pubsub", this::subscribe, this::onMessage);
        roleSinceMs = context.time.now();
        upstreamSinceMs = roleSinceMs;
    }

    boolean isPrimary() {
        return group.primary() == this;
    }

    /** Whether this very process followed a node of the group when it was last a replica. */
    boolean hasBeenMember() {
        return report != null && report.runId().equals(memberRunId);
    }

    /** The last, however old. */
    @Nullable
    Report lastReport() {
        return report;
    }

    /** Null unless it came over the present connection, and so from the process that runs now. */
    @Nullable
    Report report() {
        return link.isReady() && reportedOn == link.number() ? report : null;
    }

    /** Whether there is a report, and no newer one is on its way. */
    boolean isFresh() {
        return report() != null && reportAskSerial == lastAskSerial;
    }

    /** Whether its report was asked for after the other's had arrived. */
    boolean reportedAfter(Server other) {
        return reportAskSerial > other.reportSerial;
    }

    String infoText() {
        return infoText;
    }

    long reportedMs() {
        return reportedMs;
    }

    long roleSinceMs() {
        return roleSinceMs;
    }

    /** Since when it has had its present role and primary. */
    long upstreamSinceMs() {
        return upstreamSinceMs;
    }

    /** When its present process was first seen to have loaded its data and to know its role. */
    long startedMs() {
        return startedMs;
    }

    /** As it last said while it was a replica. */
    int priority() {
        return priority;
    }

    boolean isConnected() {
        return link.isReady() && subscription.isReady() && subscribed;
    }

    /** Whether it is set to replicate from the other, under whatever name. */
    boolean follows(Server other) {
        Report own = report;
        Report.Upstream upstream = own == null ? null : own.upstream();
        if (own == null || upstream == null) {
            return false;
        }
        Report theirs = other.report;
        return other.isAt(upstream.address())
                || (upstream.linked()
                        && theirs != null
                        && upstream.address().port() == other.address().port()
                        && upstream.address().isName()
                        && group.servers.find(upstream.address()) == null
                        && theirs.lineage().id().equals(own.lineage().id()));
    }

    @Override
    boolean isAt(Address other) {
        for (Address alias : aliases) {
            if (alias.is(other)) {
                return true;
            }
        }
        return super.isAt(other);
    }

    /** The same process has answered there too. */
    void addAlias(Address alias) {
        if (aliases.size() == MAX_ALIASES) {
            aliases.remove(0);
        }
        aliases.add(alias);
    }

    /** Asks for a report now. */
    void refresh() {
        if (link.isReady()) {
            long serial = context.nextSerial();
            lastAskSerial = serial;
            askedMs = context.time.now();
            link.send(reply -> onInfo(reply, serial), "INFO");
        }
    }

    /** Asks for a report if none is on its way, and the last was asked for so long ago. */
    void poll(long periodMs) {
        if (link.isReady() && answeredAskSerial == lastAskSerial && context.time.reached(askedMs + periodMs)) {
            refresh();
        }
    }

    /** What it has said so far was said in another role. */
    void changeRole() {
        pardon();
        roleSinceMs = context.time.now();
        upstreamSinceMs = roleSinceMs;
        provisional = false;
    }

    void review() {
        link.review();
        if (subscription.isReady()
                && context.time.reached(
                        subscriptionHeardMs + SILENT_HELLO_PERIODS * context.period(Period.PUBLISH_PERIOD))) {
            subscription.close("no hello has come over it");
        }
        subscription.review();
        if (pulse.review(group.pingPeriodMs())) {
            heartbeat.send();
        }
        if (pulse.isBusy() && isDown() && !scriptKilled) {
            link.tell("SCRIPT", "KILL");
        }
        scriptKilled = pulse.isBusy() && isDown();
        long periodMs = context.period(Period.INFO_PERIOD);
        boolean settled = group.isSettled() && report != null && (isPrimary() ? report.isPrimary() : report.isLinked());
        poll(settled ? periodMs : Math.min(periodMs, UNSETTLED_INFO_MS));
    }

    /** Makes it a replica of the other, or with null a primary. Its clients are cut off, so that they ask where to go. */
    void reconfigure(@Nullable Server primary) {
        Address target = primary == null ? null : primary.shown();
        link.tell("MULTI");
        link.tell(
                "SLAVEOF",
                target == null ? "NO" : target.host(),
                target == null ? "ONE" : Integer.toString(target.port()));
        link.tell("CONFIG", "REWRITE");
        link.tell("CLIENT", "KILL", "TYPE", "normal");
        link.tell("CLIENT", "KILL", "TYPE", "pubsub");
        link.send(
                reply -> {
                    if (reply.isError()) {
                        group.announce(WARNING, "-reconf-refused", describe(), Link.quote(reply));
                    }
                },
                "EXEC");
        refresh();
    }

    @Override
    String describe() {
        return isPrimary()
                ? "master " + group.name + " " + shown().words()
                : "slave " + shown() + " " + shown().words() + group.suffix();
    }

    @Override
    List<String> credentials() {
        return context.surroundings.credentials(
                group.settings.text(Setting.AUTH_USER), group.settings.text(Setting.AUTH_PASS));
    }

    @Override
    String nameOf(String command) {
        return group.settings.nameOf(command);
    }

    @Override
    void identify(Link greeting) {}

    @Override
    void onReady() {
        heartbeat.reset();
        refresh();
    }

    @Override
    void disconnect(String reason) {
        super.disconnect(reason);
        subscription.close(reason);
    }

    private void subscribe() {
        subscriptionHeardMs = context.time.now();
        subscribed = false;
        subscription.send(reply -> subscribed = !reply.isError(), "SUBSCRIBE", Hello.CHANNEL);
    }

    private void onMessage(Resp message) {
        subscriptionHeardMs = context.time.now();
        if (message instanceof Resp.Array array && array.items().size() == 3) {
            Hello hello = Hello.parse(Link.textOf(array.items().get(2)));
            if (hello == null) {
                context.malformedHellos++;
            } else if (hello.group().equals(group.name)) {
                group.onHello(hello);
            }
        }
    }

    private void onInfo(Resp reply, long askSerial) {
        answeredAskSerial = askSerial;
        if (reply.isError()) {
            return;
        }
        String text = Link.textOf(reply);
        Report next = Report.parse(text);
        if (next == null) {
            context.malformedInfos++;
            return;
        }
        Report before = report;
        boolean firstOnLink = reportedOn != link.number();
        report = next;
        infoText = text;
        reportedOn = link.number();
        reportedMs = context.time.now();
        reportAskSerial = askSerial;
        reportSerial = context.nextSerial();
        priority = next.upstream() == null ? priority : next.upstream().priority();
        noteChanges(before, next, firstOnLink);
        if (!next.isPrimary()) {
            memberRunId = group.servers.all().stream().anyMatch(this::follows) ? next.runId() : "";
        }
        context.noteEpoch(next.supervision().epoch(), group);
        group.servers.onReport(this, next);
        heartbeat.hurryIf(firstOnLink);
    }

    private void noteChanges(@Nullable Report before, Report next, boolean firstOnLink) {
        if (before == null || before.isStarting() || !before.runId().equals(next.runId())) {
            startedMs = reportedMs;
        }
        if (before != null && !before.runId().equals(next.runId())) {
            aliases.clear();
            group.announce(NOTICE, "+reboot", describe(), "");
        }
        if (next.isPrimary() != (before == null ? isPrimary() : before.isPrimary())) {
            roleSinceMs = reportedMs;
            group.announce(
                    DEBUG,
                    next.isPrimary() == isPrimary() ? "+role-change" : "-role-change",
                    describe() + " new reported role is " + (next.isPrimary() ? "master" : "slave"),
                    "");
        }
        if (before == null || firstOnLink || !Objects.equals(upstreamOf(before), upstreamOf(next))) {
            upstreamSinceMs = reportedMs;
        }
    }

    private static @Nullable Address upstreamOf(Report report) {
        return report.upstream() == null ? null : report.upstream().address();
    }
}
