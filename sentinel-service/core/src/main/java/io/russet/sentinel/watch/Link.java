package io.russet.sentinel.watch;

import static io.russet.sentinel.watch.Effect.Level.DEBUG;
import static io.russet.sentinel.watch.Effect.Level.WARNING;

import io.russet.protocol.client.Resp;
import io.russet.sentinel.model.InfoText;
import io.russet.sentinel.model.Period;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * One connection to a member, made again whenever it is lost or has gone silent. It carries nothing but its greeting until
 * the other end has shown that it is the member that was meant.
 */
final class Link {
    private static final int MAX_PENDING = 100;
    private static final long MAX_RETRY_MS = 250;
    private static final long MIN_PATIENCE_MS = 2000;
    private static final int MAX_QUOTED_CHARS = 200;

    private final Context context;
    private final Member member;
    private final String purpose;
    private final Runnable whenReady;
    private final Consumer<Resp> whenPushed;
    private final Deque<Pending> pending = new ArrayDeque<>();
    private State state = State.CLOSED;
    private long number;
    private long openedMs = Time.NEVER;
    private String localIp = "";
    private String trouble = "";
    private String lastRefusal = "";
    private int checksLeft;

    private enum State {
        CLOSED,
        CONNECTING,
        GREETING,
        READY
    }

    private record Pending(long sentMs, Consumer<Resp> listener) {}

    /** {@code whenPushed} gets what answers no request. */
    Link(Context context, Member member, String purpose, Runnable whenReady, Consumer<Resp> whenPushed) {
        this.context = context;
        this.member = member;
        this.purpose = purpose;
        this.whenReady = whenReady;
        this.whenPushed = whenPushed;
    }

    /** The bytes of any kind of string or error, and otherwise nothing. */
    static String textOf(Resp reply) {
        if (reply instanceof Resp.Bulk bulk) {
            return bulk.bytes().toString();
        } else if (reply instanceof Resp.SimpleString status) {
            return status.line();
        }
        return reply instanceof Resp.SimpleError error ? error.line() : "";
    }

    /** A reply, short enough for an event. */
    static String quote(Resp reply) {
        String text = reply.toString();
        return text.substring(0, Math.min(text.length(), MAX_QUOTED_CHARS));
    }

    Group group() {
        return member.group;
    }

    boolean isReady() {
        return state == State.READY;
    }

    /** Differs for each connection. */
    long number() {
        return number;
    }

    int pendingCount() {
        return pending.size();
    }

    String localIp() {
        return localIp;
    }

    /** Why it was last closed. */
    String trouble() {
        return trouble;
    }

    void review() {
        Time time = context.time;
        long patienceMs = Math.min(
                Math.max(MIN_PATIENCE_MS, member.group.settings.downAfterMs()),
                Math.max(context.period(Period.MIN_LINK_RECONNECT_PERIOD), member.group.settings.downAfterMs()));
        Pending oldest = pending.peek();
        if (state == State.CONNECTING && time.reached(openedMs + patienceMs)) {
            close("connecting timed out");
        } else if (oldest != null && time.reached(oldest.sentMs + patienceMs)) {
            close("it does not answer");
        }
        if (state == State.CLOSED
                && member.address().port() != 0
                && time.reached(openedMs + Math.min(MAX_RETRY_MS, member.group.pingPeriodMs()))) {
            state = State.CONNECTING;
            openedMs = time.now();
            number = context.nextSerial();
            context.links.put(number, this);
            context.effects.add(new Effect.Connect(number, member.address()));
            time.wakeAt(openedMs + patienceMs);
        }
    }

    /** Does nothing unless the link is ready. The listener hears nothing if the link is lost first. */
    void send(Consumer<Resp> listener, String... words) {
        if (pending.size() >= MAX_PENDING) {
            close("it has " + MAX_PENDING + " requests unanswered");
        }
        if (isReady()) {
            transmit(listener, words);
        }
    }

    void tell(String... words) {
        send(reply -> {}, words);
    }

    void onConnected(String remoteIp, String ownIp) {
        state = State.GREETING;
        localIp = ownIp;
        member.resolvedTo(remoteIp);
        List<String> credentials = member.credentials();
        if (!credentials.isEmpty()) {
            // An error could quote the password, and a failure shows in the next reply anyway.
            transmit(
                    reply -> {},
                    Stream.concat(Stream.of("AUTH"), credentials.stream()).toArray(String[]::new));
        }
        transmit(reply -> {}, "CLIENT", "SETNAME", "sentinel-" + context.id.substring(0, 8) + "-" + purpose);
        checksLeft = 1;
        String deployment = context.surroundings.deploymentId();
        if (!deployment.isEmpty()) {
            check(reply -> deploymentFault(deployment, reply), "INFO", "server");
        }
        member.identify(this);
        passCheck();
    }

    /** For the greeting. The judge says what is wrong with the reply, or nothing. */
    void check(Function<Resp, String> judge, String... words) {
        checksLeft++;
        transmit(
                reply -> {
                    String fault = judge.apply(reply);
                    if (fault.isEmpty()) {
                        passCheck();
                    } else {
                        refuse(fault);
                    }
                },
                words);
    }

    void onReply(Resp reply) {
        Pending request = pending.poll();
        (request == null ? whenPushed : request.listener).accept(reply);
    }

    void close(String reason) {
        if (state != State.CLOSED) {
            context.effects.add(new Effect.Close(number));
            onClosed(reason);
        }
    }

    void onClosed(String reason) {
        context.links.remove(number);
        state = State.CLOSED;
        pending.clear();
        if (!reason.equals(trouble)) {
            member.group.announce(DEBUG, "-" + purpose + "-link-reconnection", member.describe() + " #" + reason, "");
        }
        trouble = reason;
        context.time.wakeAt(context.time.now());
    }

    private static String deploymentFault(String own, Resp reply) {
        if (reply.isError()) {
            return "it does not tell its deployment: " + quote(reply);
        }
        return new InfoText(textOf(reply)).text("deployment_id").equals(own) ? "" : "it is of another deployment";
    }

    private void passCheck() {
        if (--checksLeft == 0) {
            state = State.READY;
            lastRefusal = "";
            whenReady.run();
        }
    }

    private void refuse(String fault) {
        context.refusedStrangers++;
        if (!fault.equals(lastRefusal) && member.link == this) {
            member.group.announce(WARNING, "+stranger", member.describe(), fault);
        }
        lastRefusal = fault;
        close(fault);
    }

    private void transmit(Consumer<Resp> listener, String... words) {
        words[0] = member.nameOf(words[0]);
        pending.add(new Pending(context.time.now(), listener));
        context.effects.add(new Effect.Send(number, List.of(words)));
    }
}
