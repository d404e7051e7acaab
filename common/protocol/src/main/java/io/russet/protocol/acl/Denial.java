package io.russet.protocol.acl;

import io.russet.protocol.bytes.Bytes;

/** Why a request is refused. Of two, that which got further through the request says more. */
public record Denial(Reason reason, int position, Bytes object) {
    /** In the order of the checks. */
    public enum Reason {
        COMMAND,
        KEY,
        CHANNEL,
        AUTH
    }

    boolean isFurtherThan(Denial other) {
        return reason == other.reason ? position > other.position : reason.compareTo(other.reason) > 0;
    }
}
