package io.russet.admin.watch;

import java.time.Instant;

/**
 * Something that has happened.
 *
 * @param id rises, also across restarts
 * @param type such as {@code node-down}, or a Sentinel's own, such as {@code +switch-master}
 * @param subject the node, group or operation
 */
public record Event(long id, Instant time, Topic topic, String type, String subject, String message) {
    /** What it is about. */
    public enum Topic {
        NODE,
        FAILOVER,
        SLOTS,
        OPERATION
    }
}
