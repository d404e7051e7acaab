package io.russet.sentinel.watch;

import static io.russet.sentinel.watch.Effect.Level.NOTICE;

import io.russet.sentinel.model.Address;
import io.russet.sentinel.model.Report;
import io.russet.sentinel.model.SavedState;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A group's data nodes, and how they come to be known and forgotten. */
final class Servers {
    private final Group group;

    /** In the order of their addresses, so that all Sentinels go through them alike. Replaced, never changed. */
    private List<Server> all = List.of();

    private boolean sawPrimary;

    Servers(Group group) {
        this.group = group;
    }

    List<Server> all() {
        return all;
    }

    /** All but the primary, whatever role they report. */
    List<Server> replicas() {
        return all.stream().filter(server -> !server.isPrimary()).toList();
    }

    @Nullable
    Server find(Address address) {
        Server found = null;
        for (Server server : all) {
            if (server.address().is(address)) {
                return server;
            }
            found = found == null && server.isAt(address) ? server : found;
        }
        return found;
    }

    Server add(Address address) {
        Server server = new Server(group, address);
        all = Stream.concat(all.stream(), Stream.of(server))
                .sorted(Comparator.comparing(known -> known.address().toString()))
                .toList();
        return server;
    }

    /** Takes it for a member, if there is room. */
    void discover(Address address, String why) {
        Server server = find(address);
        if (server != null) {
            server.provisional = false;
        } else if (all.size() <= SavedState.MAX_REPLICAS) {
            group.announce(NOTICE, "+slave", add(address).describe(), why);
            group.context.store.changed();
        }
    }

    /** How many could have been promoted if the primary had been cut off at that time. */
    int countUsableAt(long momentMs) {
        int count = 0;
        for (Server server : all) {
            Report report = server.lastReport();
            if (!server.isPrimary()
                    && (!server.isDown() || server.downSinceMs() >= momentMs)
                    && report != null
                    && !report.isPrimary()
                    && report.holdsHistory()) {
                count++;
            }
        }
        return count;
    }

    /**
     * Forgets the replicas that do not answer. The others stay candidates until the primary says who its replicas are, so that it
     * can die at any moment.
     */
    void reset() {
        for (Server server : replicas()) {
            server.provisional = true;
            if (server.isDown()) {
                remove(server);
            }
        }
        group.primary().refresh();
    }

    void onReport(Server source, Report report) {
        for (Server other : all) {
            Report known = other.report();
            if (other != source && known != null && known.runId().equals(report.runId())) {
                merge(source, other);
                return;
            }
        }
        if (!source.isPrimary()) {
            return;
        }
        Report.Upstream upstream = report.upstream();
        if (upstream == null) {
            sawPrimary = true;
            report.replicas().forEach(address -> discover(address, ""));
            if (source.isFresh() && group.vetting.isConfirmed()) {
                replicas().stream().filter(server -> server.provisional).forEach(this::remove);
            }
        } else if (!sawPrimary
                && group.configEpoch() == 0
                && Address.isHost(upstream.address().host())) {
            discover(upstream.address(), "the node that was configured as the primary follows it");
        }
    }

    /** Two addresses lead to one process. The primary's is kept, and otherwise a name. */
    private void merge(Server one, Server other) {
        boolean keepsOne = one.isPrimary()
                || (!other.isPrimary()
                        && one.address().isName()
                        && !other.address().isName());
        Server dropped = keepsOne ? other : one;
        (keepsOne ? one : other).addAlias(dropped.address());
        group.announce(NOTICE, "-dup-slave", dropped.describe(), "it is also known under another address");
        remove(dropped);
    }

    private void remove(Server server) {
        server.disconnect("it is forgotten");
        all = all.stream().filter(kept -> kept != server).toList();
        group.context.store.changed();
    }
}
