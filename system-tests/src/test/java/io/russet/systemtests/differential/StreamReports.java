package io.russet.systemtests.differential;

import io.russet.protocol.client.Resp;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Takes out of XINFO's and XPENDING's replies what depends on the clock or on the shape of a server's index. */
final class StreamReports {
    private static final Set<String> TIMES = Set.of("idle", "inactive", "seen-time", "active-time");

    private StreamReports() {}

    static Resp comparable(Command command, Resp reply, Set<String> absentFields) {
        if (command.is("XINFO")) {
            return report(reply, absentFields);
        }
        boolean isSummary = command.size() == 3;
        return isSummary || !(reply instanceof Resp.Array) ? reply : pendingEntries(reply);
    }

    private static Resp report(Resp reply, Set<String> absentFields) {
        if (!ReplyMatcher.isAggregate(reply)) {
            return reply;
        }
        List<Resp> kept = new ArrayList<>();
        List<Resp> items = reply.items();
        for (int i = 0; i < items.size(); i++) {
            String name = items.get(i) instanceof Resp.Bulk bulk ? bulk.bytes().toString() : "";
            if (absentFields.contains(name) || name.equals("radix-tree-nodes")) {
                i++;
            } else if (TIMES.contains(name)) {
                kept.add(items.get(i++));
                kept.add(new Resp.Bool(items.get(i).number() == -1));
            } else if (name.equals("pending") && items.get(i + 1) instanceof Resp.Array) {
                kept.add(items.get(i++));
                kept.add(pendingEntries(items.get(i)));
            } else {
                kept.add(report(items.get(i), absentFields));
            }
        }
        return reply instanceof Resp.Map ? new Resp.Map(kept) : new Resp.Array(kept);
    }

    /** In every form of a pending entry, its time is the last item but one. */
    private static Resp pendingEntries(Resp entries) {
        List<Resp> kept = new ArrayList<>();
        for (Resp entry : entries.items()) {
            List<Resp> items = new ArrayList<>(entry.items());
            items.remove(items.size() - 2);
            kept.add(new Resp.Array(items));
        }
        return new Resp.Array(kept);
    }
}
