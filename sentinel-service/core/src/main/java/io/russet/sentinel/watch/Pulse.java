package io.russet.sentinel.watch;

import io.russet.protocol.client.Resp;

/** Pings a member, one ping at a time, and knows for how long it has owed an answer. */
final class Pulse {
    private final Time time;
    private final Link link;
    private long awaitedOn;
    private long sentMs = Time.NEVER;
    private long owedSinceMs;
    private long repliedMs;
    private long validMs;
    private long provenMs = Time.NEVER;
    private String fault = "";

    Pulse(Time time, Link link) {
        this.time = time;
        this.link = link;
        owedSinceMs = time.now();
        repliedMs = time.now();
        validMs = time.now();
    }

    /** Returns whether it has sent a ping. */
    boolean review(long periodMs) {
        if (!link.isReady()) {
            owe();
            sentMs = Time.NEVER;
            return false;
        }
        if (awaitedOn == link.number() || !time.reached(sentMs + periodMs)) {
            return false;
        }
        owe();
        awaitedOn = link.number();
        long askedMs = time.now();
        sentMs = askedMs;
        link.send(reply -> onReply(reply, askedMs), "PING");
        return true;
    }

    /** Measured from the first ping that went unanswered, or from the loss of the link. */
    boolean isSilentFor(long durationMs) {
        return owedSinceMs != Time.NEVER && time.reached(owedSinceMs + durationMs);
    }

    /** Its last answer was that a script keeps it busy. */
    boolean isBusy() {
        return fault.startsWith("-BUSY");
    }

    String explain() {
        String cause = link.isReady() ? fault : link.trouble();
        return "no valid reply for " + time.since(validMs) + " ms" + (cause.isEmpty() ? "" : ": " + cause);
    }

    long owedMs() {
        return owedSinceMs == Time.NEVER ? 0 : time.since(owedSinceMs);
    }

    long repliedMs() {
        return repliedMs;
    }

    long validMs() {
        return validMs;
    }

    /** When the latest ping that was answered was sent: the member was in touch after that. */
    long provenMs() {
        return provenMs;
    }

    private void owe() {
        owedSinceMs = owedSinceMs == Time.NEVER ? time.now() : owedSinceMs;
    }

    private void onReply(Resp reply, long askedMs) {
        awaitedOn = 0;
        repliedMs = time.now();
        String text = Link.textOf(reply);
        boolean valid = text.startsWith("PONG") || text.startsWith("LOADING") || text.startsWith("MASTERDOWN");
        fault = valid ? "" : Link.quote(reply);
        if (valid) {
            owedSinceMs = Time.NEVER;
            validMs = repliedMs;
            provenMs = askedMs;
        }
    }
}
