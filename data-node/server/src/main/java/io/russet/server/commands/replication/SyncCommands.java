package io.russet.server.commands.replication;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.Integers;
import io.russet.server.changes.History;
import io.russet.server.client.Client;
import io.russet.server.command.Call;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Flag;
import io.russet.server.command.Request;
import io.russet.server.config.Config;
import io.russet.server.config.ProcessDirectives;
import io.russet.server.log.Log;
import io.russet.server.primary.FullSyncs;
import io.russet.server.primary.Replica;
import io.russet.server.primary.Replicas;
import io.russet.server.replica.Failover;
import io.russet.server.replica.Follower;
import io.russet.server.replica.Role;
import io.russet.server.stats.ServerStats;

/** What a replica says to its primary: REPLCONF, PSYNC and SYNC. */
public final class SyncCommands {
    private static final int MAX_HOST_BYTES = 255;

    private final Replicas replicas;
    private final FullSyncs fullSyncs;
    private final Role role;
    private final Failover failover;
    private final History history;
    private final ServerStats stats;
    private final Log log;
    private final Config config;

    public SyncCommands(
            Config config,
            Follower.Downstream downstream,
            FullSyncs fullSyncs,
            Role role,
            Failover failover,
            ServerStats stats,
            Log log) {
        this.config = config;
        replicas = downstream.replicas();
        history = downstream.history();
        this.fullSyncs = fullSyncs;
        this.role = role;
        this.failover = failover;
        this.stats = stats;
        this.log = log;
    }

    public void declare(CommandTable table) {
        Flag[] flags = {Flag.ADMIN, Flag.NOSCRIPT, Flag.NO_ASYNC_LOADING, Flag.NO_MULTI};
        table.group().command("sync", 1).with(flags).runs(call -> sync(call, true));
        table.group().command("psync", -3).with(flags).runs(call -> sync(call, false));
        table.group().command("replconf", -1).admin().with(Flag.ALLOW_BUSY).runs(this::configure);
    }

    private void sync(Call call, boolean isLegacy) {
        if (call.client().origin != Client.Origin.USER) {
            return;
        }
        if (call.count() > 3 && call.arg(3).is("failover")) {
            takeOver(call);
        }
        if (failover.isRunning()) {
            throw CommandError.coded("NOMASTERLINK", "Can't SYNC while failing over");
        }
        if (role.isUndecided()) {
            throw CommandError.coded("NOMASTERLINK", "Can't SYNC while asking for my role");
        }
        if (role.link() != null && !role.isLinkUp()) {
            throw CommandError.coded("NOMASTERLINK", "Can't SYNC while not connected with my master");
        }
        if (call.client().held) {
            throw CommandError.of("SYNC and PSYNC are invalid with pending output");
        }
        long next = isLegacy ? -1 : call.longAt(2);
        Replica replica = replicas.of(call.client());
        String obstacle = isLegacy || next < 1 || replica.wantsOnlySnapshot
                ? "it has no history"
                : replicas.resume(replica, call.arg(1).toString(), next - 1);
        if (obstacle == null) {
            stats.partialSyncs++;
            return;
        }
        stats.refusedPartialSyncs += isLegacy || call.arg(1).is("?") ? 0 : 1;
        stats.fullSyncs++;
        log.notice("Full resync requested by replica " + replica.name() + ", as " + obstacle);
        fullSyncs.request(replica, isLegacy);
    }

    private void takeOver(Call call) {
        call.refuseInCluster("PSYNC FAILOVER not allowed in cluster mode.");
        if (role.link() == null) {
            throw CommandError.of("PSYNC FAILOVER can't be sent to a master.");
        }
        if (!call.arg(1).toString().equalsIgnoreCase(history.id())) {
            throw CommandError.of("PSYNC FAILOVER replid must match my replid.");
        }
        role.lead();
    }

    private void configure(Call call) {
        if (call.count() % 2 == 0) {
            throw CommandError.syntax();
        }
        for (int i = 1; i < call.count(); i += 2) {
            if (call.arg(i).is("ack")) {
                boolean saysSynced = call.isOption(i + 2, "fack", 1);
                replicas.acknowledge(
                        call.client(),
                        Integers.parse(call.arg(i + 1)),
                        saysSynced ? Integers.parse(call.arg(i + 3)) : -1);
                return;
            } else if (call.arg(i).is("getack")) {
                role.requestAck();
                return;
            }
            introduce(call, i, replicas.of(call.client()));
        }
        call.reply().ok();
    }

    private void introduce(Call call, int index, Replica replica) {
        Bytes option = call.arg(index);
        Bytes value = call.arg(index + 1);
        if (option.is("listening-port")) {
            replica.port = (int) call.longAt(index + 1, 0, 65_535);
        } else if (option.is("ip-address")) {
            if (value.length() > MAX_HOST_BYTES) {
                throw CommandError.of(
                        "REPLCONF ip-address provided by replica instance is too long: " + value.length() + " bytes");
            }
            // It is shown among other fields in INFO, which Sentinel reads.
            replica.announcedHost = value.toString().replaceAll("[^!-~]|[,=]", "_");
        } else if (option.is("capa")) {
            replica.takesUnsizedSnapshot |= value.is("eof");
            replica.takesNewId |= value.is("psync2");
        } else if (option.is("deployment-id")) {
            String own = config.get(ProcessDirectives.DEPLOYMENT_ID);
            if (!value.equals(Bytes.latin1(own))) {
                throw CommandError.of(
                        own.isEmpty()
                                ? "this primary has no deployment-id"
                                : "this primary's deployment-id is '" + own + "'");
            }
        } else if (option.is("rdb-only")) {
            replica.wantsOnlySnapshot = call.longAt(index + 1, 0, 1) == 1;
        } else if (option.is("rdb-filter-only")) {
            throw CommandError.of("Unsupported rdb-filter-only option: " + Request.excerpt(value));
        } else {
            throw CommandError.of("Unrecognized REPLCONF option: " + Request.excerpt(option));
        }
    }
}
