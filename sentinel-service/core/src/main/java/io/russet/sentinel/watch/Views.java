package io.russet.sentinel.watch;

import io.russet.protocol.config.ConfigText;
import io.russet.sentinel.model.Address;
import io.russet.sentinel.model.Report;
import io.russet.sentinel.view.GroupView;
import io.russet.sentinel.view.SentinelView;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** A Sentinel's state as values for other threads. */
final class Views {
    private Views() {}

    static SentinelView of(Context context, Collection<Group> groups) {
        return new SentinelView(
                context.id,
                context.currentEpoch(),
                context.tilt.isOn(),
                !context.store.isFailing(),
                groups.stream().map(Views::of).toList(),
                new SentinelView.Counts(
                        context.malformedHellos,
                        context.malformedInfos,
                        context.refusedStrangers,
                        context.store.failures()));
    }

    private static GroupView of(Group group) {
        GroupView.State state = stateOf(group);
        boolean hasQuorum = 1 + group.peers.count(peer -> !peer.isDown() && peer.pulse.provenMs() != Time.NEVER)
                >= group.peers.votesNeeded();
        Address own = group.ownAddress(group.primary().link.localIp());
        List<GroupView.Sentinel> sentinels = new ArrayList<>();
        sentinels.add(new GroupView.Sentinel(group.context.id, own.host(), own.port(), true));
        for (Peer peer : group.peers.all()) {
            sentinels.add(new GroupView.Sentinel(
                    peer.id, peer.shown().host(), peer.shown().port(), !peer.isDown()));
        }
        return new GroupView(
                ConfigText.decode(group.name),
                group.configEpoch(),
                state,
                hasQuorum && state == GroupView.State.UP,
                group.settings.quorum(),
                hasQuorum,
                of(group.primary()),
                group.servers.replicas().stream().map(Views::of).toList(),
                List.copyOf(sentinels),
                group.failover.counts());
    }

    private static GroupView.State stateOf(Group group) {
        if (group.failover.lead() != null) {
            return GroupView.State.FAILING_OVER;
        } else if (group.isObjectivelyDown()) {
            return GroupView.State.OBJECTIVELY_DOWN;
        } else if (group.primary().isDown()) {
            return GroupView.State.SUBJECTIVELY_DOWN;
        }
        return group.vetting.isConfirmed() && group.isPrimaryServing()
                ? GroupView.State.UP
                : GroupView.State.UNCONFIRMED;
    }

    private static GroupView.Server of(Server server) {
        Report report = server.lastReport();
        return new GroupView.Server(
                server.shown().host(),
                server.shown().port(),
                report == null ? "" : report.runId(),
                report != null && !server.isDown(),
                report != null && report.isLinked(),
                report == null ? 0 : report.lineage().offset(),
                server.priority());
    }
}
