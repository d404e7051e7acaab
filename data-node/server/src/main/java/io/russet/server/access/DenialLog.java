package io.russet.server.access;

import io.russet.protocol.acl.Denial;
import io.russet.protocol.bytes.Bytes;
import io.russet.server.config.Config;
import io.russet.server.config.SecurityDirectives;
import java.util.ArrayDeque;
import java.util.List;

/** What {@code ACL LOG} shows: the latest refusals, newest first. The same one within a minute is only counted again. */
public final class DenialLog {
    private static final long GROUPING_MS = 60_000;
    private static final int GROUPING_DEPTH = 10;
    private static final int MAX_ENTRIES = 65_536;
    private static final int MAX_TEXT_BYTES = 1024;

    private final Config config;
    private final ArrayDeque<Entry> entries = new ArrayDeque<>();
    private long nextId;

    /** What makes two refusals the same. The context is {@code toplevel}, {@code multi} or {@code lua}. */
    public record Cause(Denial.Reason reason, String context, String object, String user) {}

    public record Entry(long id, Cause cause, long count, String client, long createdMs, long updatedMs) {}

    DenialLog(Config config) {
        this.config = config;
    }

    public List<Entry> newest(long count) {
        return entries.stream().limit(count).toList();
    }

    public void clear() {
        entries.clear();
    }

    void add(Denial denial, String context, Bytes user, String client, long nowMs) {
        Cause cause = new Cause(denial.reason(), context, cut(denial.object()), cut(user));
        Entry same = entries.stream()
                .limit(GROUPING_DEPTH)
                .filter(entry -> entry.cause.equals(cause) && Math.abs(nowMs - entry.updatedMs) <= GROUPING_MS)
                .findFirst()
                .orElse(null);
        String shown = cut(Bytes.latin1(client));
        if (same == null) {
            entries.addFirst(new Entry(nextId++, cause, 1, shown, nowMs, nowMs));
        } else {
            entries.remove(same);
            entries.addFirst(new Entry(same.id, cause, same.count + 1, shown, same.createdMs, nowMs));
        }
        while (entries.size() > Math.min(MAX_ENTRIES, config.get(SecurityDirectives.ACLLOG_MAX_LEN))) {
            entries.removeLast();
        }
    }

    private static String cut(Bytes text) {
        return text.slice(0, Math.min(text.length(), MAX_TEXT_BYTES)).toString();
    }
}
