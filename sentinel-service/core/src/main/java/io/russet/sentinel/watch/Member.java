package io.russet.sentinel.watch;

import static io.russet.sentinel.watch.Effect.Level.WARNING;

import io.russet.sentinel.model.Address;
import io.russet.sentinel.model.Hello;
import io.russet.sentinel.model.Option;
import io.russet.sentinel.model.Period;
import java.util.List;

/** A data node or another Sentinel, as far as both are watched alike: connected to, pinged, and sent hellos. */
abstract sealed class Member permits Server, Peer {
    final Context context;
    final Group group;
    final Link link;
    final Pulse pulse;

    /** After {@code SENTINEL RESET}: it is forgotten unless it shows again that it belongs. */
    boolean provisional;

    private Address address;
    private Address resolved;
    private long downSinceMs = Time.NEVER;
    private String downReason = "";
    private long helloMs = Time.NEVER;

    Member(Group group, Address address) {
        this.group = group;
        this.address = address;
        context = group.context;
        resolved = address;
        link = new Link(context, this, "cmd", this::greet, reply -> {});
        pulse = new Pulse(context.time, link);
    }

    /** As events have it. */
    abstract String describe();

    /** The arguments of {@code AUTH}, or none. */
    abstract List<String> credentials();

    /** What the member calls a command. */
    abstract String nameOf(String command);

    /** Adds its own checks to the greeting of a new connection. */
    abstract void identify(Link greeting);

    /** The command link has become ready. */
    abstract void onReady();

    final Address address() {
        return address;
    }

    /** The address that clients and other members are given. */
    final Address shown() {
        return Option.ANNOUNCE_HOSTNAMES.isOnIn(context.options) ? address : resolved;
    }

    boolean isAt(Address other) {
        return address.is(other) || resolved.is(other);
    }

    final void resolvedTo(String ip) {
        resolved = address.isName() ? new Address(ip, address.port()) : address;
    }

    final void moveTo(Address next) {
        address = next;
        resolved = next;
        disconnect("it has moved");
        context.store.changed();
    }

    /** Subjectively: in this Sentinel's own view. */
    final boolean isDown() {
        return downSinceMs != Time.NEVER;
    }

    final long downSinceMs() {
        return downSinceMs;
    }

    final String downReason() {
        return downReason;
    }

    final boolean isReachable() {
        return link.isReady() && !isDown();
    }

    /** {@code otherFault} is a reason besides silence to call it down, or empty. */
    final void judge(String otherFault) {
        boolean silent = pulse.isSilentFor(group.settings.downAfterMs());
        boolean down = silent || !otherFault.isEmpty();
        if (down != isDown() && !context.tilt.isOn()) {
            downSinceMs = down ? context.time.now() : Time.NEVER;
            downReason = silent ? pulse.explain() : otherFault;
            group.announce(WARNING, down ? "+sdown" : "-sdown", describe(), downReason);
        }
    }

    /** In a new role, it is judged afresh. */
    final void pardon() {
        downSinceMs = Time.NEVER;
    }

    final void helloSoon() {
        helloMs = Time.NEVER;
    }

    final void reviewHello() {
        if (link.isReady() && context.time.reached(helloMs + context.period(Period.PUBLISH_PERIOD))) {
            Hello hello = group.hello(link.localIp());
            if (hello != null) {
                helloMs = context.time.now();
                link.tell("PUBLISH", Hello.CHANNEL, hello.toString());
            }
        }
    }

    void disconnect(String reason) {
        link.close(reason);
    }

    /** The ping goes first, so that nothing that a member says is judged while it still counts as silent. */
    private void greet() {
        pulse.review(0);
        helloSoon();
        onReady();
    }
}
