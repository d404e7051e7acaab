package io.russet.sentinel.watch;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.client.Resp;
import io.russet.sentinel.model.Address;
import io.russet.sentinel.model.Names;
import io.russet.sentinel.model.Report;
import io.russet.sentinel.model.Setting;
import io.russet.sentinel.model.Settings;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Members and groups in the fields that Redis's Sentinel gives, in its order. */
final class Descriptions {
    private final List<Resp> items = new ArrayList<>();
    private final Member member;
    private final Time time;

    private Descriptions(Member member) {
        this.member = member;
        time = member.context.time;
    }

    static Resp bulk(Object value) {
        return new Resp.Bulk(Bytes.latin1(value.toString()));
    }

    static Resp of(Server server) {
        Descriptions fields = new Descriptions(server);
        Report report = server.lastReport();
        Lead lead = server.group.failover.lead();
        List<String> flags = new ArrayList<>();
        if (server.isPrimary()) {
            flag(flags, "o_down", server.group.isObjectivelyDown());
            flags.add("master");
            flag(flags, "disconnected", !server.isConnected());
            flag(flags, "failover_in_progress", lead != null);
            flag(flags, "force_failover", lead != null && lead.isForced());
            flag(
                    flags,
                    "unconfirmed",
                    report != null && report.supervision().asking() && !server.group.vetting.isConfirmed());
        } else {
            flags.add("slave");
            flag(flags, "disconnected", !server.isConnected());
            flag(flags, "promoted", lead != null && lead.chosen() == server);
            flag(flags, "reconf_sent", lead != null && server.repointing.stage == Repointing.Stage.SENT);
            flag(flags, "reconf_inprog", lead != null && server.repointing.stage == Repointing.Stage.IN_PROGRESS);
            flag(flags, "reconf_done", lead != null && server.repointing.stage == Repointing.Stage.DONE);
        }
        fields.common(
                server.isPrimary() ? server.group.name : server.shown().toString(),
                report == null ? "" : report.runId(),
                flags);
        fields.put("info-refresh", report == null ? 0 : fields.time.since(server.reportedMs()));
        fields.put("role-reported", (report == null ? server.isPrimary() : report.isPrimary()) ? "master" : "slave");
        fields.put("role-reported-time", fields.time.since(server.roleSinceMs()));
        if (server.isPrimary()) {
            fields.group(server.group);
        } else {
            fields.replica(server, report);
        }
        return new Resp.Map(fields.items);
    }

    static Resp of(Peer peer) {
        Descriptions fields = new Descriptions(peer);
        List<String> flags = new ArrayList<>(List.of("sentinel"));
        flag(flags, "disconnected", !peer.link.isReady());
        flag(flags, "master_down", peer.saysDown());
        fields.common(peer.id, peer.id, flags);
        fields.put(
                "last-hello-message",
                fields.time.since(peer.heardMs == Time.NEVER ? peer.group.switchedMs() : peer.heardMs));
        fields.put("voted-leader", peer.vote().equals(Peer.NOBODY) ? "?" : peer.vote());
        fields.put("voted-leader-epoch", peer.voteEpoch());
        return new Resp.Map(fields.items);
    }

    static Map<String, Object> info(Context context, Collection<Group> groups) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("sentinel_masters", groups.size());
        fields.put("sentinel_tilt", context.tilt.isOn() ? 1 : 0);
        fields.put("sentinel_tilt_since_seconds", context.tilt.seconds());
        fields.put(
                "sentinel_simulate_failure_flags",
                context.crashPoints.stream()
                        .mapToInt(point -> point == Context.CrashPoint.CRASH_AFTER_ELECTION ? 1 : 2)
                        .sum());
        fields.put("sentinel_malformed_hellos", context.malformedHellos);
        fields.put("sentinel_malformed_infos", context.malformedInfos);
        fields.put("sentinel_refused_strangers", context.refusedStrangers);
        fields.put("sentinel_failed_saves", context.store.failures());
        int index = 0;
        for (Group group : groups) {
            Address primary = group.primary().shown();
            String status =
                    group.isObjectivelyDown() ? "odown" : group.primary().isDown() ? "sdown" : "ok";
            fields.put(
                    "master" + index++,
                    "name=" + group.name + ",status=" + status + ",address=" + primary.host() + ":" + primary.port()
                            + ",slaves=" + group.servers.replicas().size() + ",sentinels=" + group.peers.seats());
        }
        return fields;
    }

    private static void flag(List<String> flags, String flag, boolean applies) {
        if (applies) {
            flags.add(flag);
        }
    }

    private void put(String name, Object value) {
        items.add(bulk(name));
        items.add(bulk(value));
    }

    private void common(String name, String runId, List<String> flags) {
        Group group = member.group;
        Lead lead = group.failover.lead();
        boolean isPrimary = member == group.primary();
        put("name", name);
        put("ip", member.shown().host());
        put("port", member.shown().port());
        put("runid", runId);
        put("flags", (member.isDown() ? "s_down," : "") + String.join(",", flags));
        put("link-pending-commands", member.link.pendingCount());
        put("link-refcount", 1);
        if (isPrimary && lead != null) {
            put("failover-state", lead.phase().label());
        }
        put("last-ping-sent", member.pulse.owedMs());
        put("last-ok-ping-reply", time.since(member.pulse.validMs()));
        put("last-ping-reply", time.since(member.pulse.repliedMs()));
        if (member.isDown()) {
            put("s-down-time", time.since(member.downSinceMs()));
        }
        if (isPrimary && group.isObjectivelyDown()) {
            put("o-down-time", time.since(group.objectivelyDownMs()));
        }
        put("down-after-milliseconds", group.settings.downAfterMs());
    }

    private void group(Group group) {
        Settings settings = group.settings;
        put("config-epoch", group.configEpoch());
        put("num-slaves", group.servers.replicas().size());
        put("num-other-sentinels", group.peers.all().size());
        put("quorum", settings.quorum());
        put("failover-timeout", settings.failoverTimeoutMs());
        put("parallel-syncs", settings.number(Setting.PARALLEL_SYNCS));
        settings.changed().forEach((setting, value) -> {
            if (setting.isScript()) {
                put(Names.word(setting), value);
            }
        });
    }

    private void replica(Server server, @Nullable Report report) {
        Report.Upstream upstream = report == null ? null : report.upstream();
        put("master-link-down-time", upstream == null ? 0 : upstream.downSeconds() * 1000);
        put("master-link-status", upstream != null && upstream.linked() ? "ok" : "err");
        put("master-host", upstream == null ? "?" : upstream.address().host());
        put("master-port", upstream == null ? 0 : upstream.address().port());
        put("slave-priority", server.priority());
        put(
                "slave-repl-offset",
                report == null || upstream == null ? 0 : report.lineage().offset());
        put("replica-announced", upstream == null || upstream.announced() ? 1 : 0);
    }
}
