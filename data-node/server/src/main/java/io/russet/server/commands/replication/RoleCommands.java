package io.russet.server.commands.replication;

import io.russet.protocol.resp.ReplyWriter;
import io.russet.server.changes.History;
import io.russet.server.client.Client;
import io.russet.server.command.Call;
import io.russet.server.command.Category;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Flag;
import io.russet.server.config.HostAndPort;
import io.russet.server.primary.Replica;
import io.russet.server.primary.Replicas;
import io.russet.server.replica.Failover;
import io.russet.server.replica.PrimaryLink;
import io.russet.server.replica.Role;
import io.russet.server.supervision.Supervision;
import io.russet.server.system.Scheduler;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** REPLICAOF, ROLE and FAILOVER. */
public final class RoleCommands {
    private final Role role;
    private final Replicas replicas;
    private final Failover failover;
    private final History history;
    private final Scheduler scheduler;
    private final Supervision supervision;

    public RoleCommands(
            Role role,
            Replicas replicas,
            Failover failover,
            History history,
            Scheduler scheduler,
            Supervision supervision) {
        this.supervision = supervision;
        this.role = role;
        this.replicas = replicas;
        this.failover = failover;
        this.history = history;
        this.scheduler = scheduler;
    }

    public void declare(CommandTable table) {
        Flag[] flags = {Flag.ADMIN, Flag.NOSCRIPT, Flag.STALE};
        table.group()
                .command("replicaof", 3)
                .with(flags)
                .with(Flag.NO_ASYNC_LOADING)
                .runs(this::replicaOf);
        table.group()
                .command("slaveof", 3)
                .with(flags)
                .with(Flag.NO_ASYNC_LOADING)
                .runs(this::replicaOf);
        table.group().command("failover", -1).with(flags).runs(this::failOver);
        table.group(Category.ADMIN, Category.DANGEROUS)
                .command("role", 1)
                .session()
                .fast()
                .runs(this::describe);
    }

    private void replicaOf(Call call) {
        call.refuseInCluster("REPLICAOF not allowed in cluster mode.");
        if (failover.isRunning() && !supervision.isOn()) {
            throw CommandError.of("REPLICAOF not allowed while failing over.");
        }
        if (call.client().origin != Client.Origin.USER) {
            throw CommandError.of("Command is not valid when client is a replica.");
        }
        HostAndPort primary = primaryOf(call);
        if (failover.isRunning()) {
            failover.yieldTo(primary);
        }
        supervision.liftGuard();
        PrimaryLink link = role.link();
        if (primary == null) {
            role.lead();
            call.reply().ok();
        } else if (link != null && primary.is(link.host(), link.port())) {
            call.reply().status("OK Already connected to specified master");
        } else {
            role.follow(primary.host(), primary.port(), null);
            call.reply().ok();
        }
    }

    /** Null for {@code NO ONE}. */
    private static @Nullable HostAndPort primaryOf(Call call) {
        if (call.arg(1).is("no") && call.arg(2).is("one")) {
            return null;
        }
        long port = call.longAtLeast(2, 0, "Invalid master port");
        require(port <= 65_535, "Invalid master port");
        return new HostAndPort(call.arg(1).toString(), (int) port);
    }

    private void describe(Call call) {
        ReplyWriter reply = call.reply();
        PrimaryLink link = role.link();
        if (link != null) {
            reply.array(5);
            reply.bulk("slave");
            reply.bulk(link.host());
            reply.integer(link.port());
            reply.bulk(link.state().name().toLowerCase(Locale.ROOT));
            reply.integer(role.isLinkUp() ? history.offset() : -1);
            return;
        }
        List<Replica> online = replicas.attached().stream()
                .filter(replica -> replica.state() == Replica.State.ONLINE)
                .toList();
        reply.array(3);
        reply.bulk("master");
        reply.integer(history.offset());
        reply.array(online.size());
        for (Replica replica : online) {
            reply.array(3);
            reply.bulk(replica.host());
            reply.bulk(Integer.toString(replica.port));
            reply.bulk(Long.toString(replica.ackedOffset()));
        }
    }

    private void failOver(Call call) {
        call.refuseInCluster("FAILOVER not allowed in cluster mode. Use CLUSTER FAILOVER command instead.");
        if (call.count() == 2 && call.arg(1).is("abort")) {
            require(failover.isRunning(), "No failover in progress.");
            failover.abort("Failover manually aborted");
            call.reply().ok();
            return;
        }
        Failover.Order order = orderOf(call);
        require(!failover.isRunning(), "FAILOVER already in progress.");
        require(role.link() == null, "FAILOVER is not valid when server is a replica.");
        require(!replicas.attached().isEmpty(), "FAILOVER requires connected replicas.");
        require(
                !order.force() || (order.timeoutMs() > 0 && !order.host().isEmpty()),
                "FAILOVER with force option requires both a timeout and target HOST and IP.");
        if (!order.host().isEmpty()) {
            require(
                    replicas.attached().stream().anyMatch(order::isFor),
                    "FAILOVER target HOST and PORT is not a replica.");
            require(replicas.count(order::isFor) > 0, "FAILOVER target replica is not online.");
        }
        failover.begin(order);
        scheduler.soon(() -> {
            failover.review();
            replicas.requestAcks();
        });
        call.reply().ok();
    }

    private static Failover.Order orderOf(Call call) {
        String host = "";
        long port = 0;
        long timeoutMs = 0;
        boolean force = false;
        for (int i = 1; i < call.count(); i++) {
            if (call.isOption(i, "timeout", 1) && timeoutMs == 0) {
                timeoutMs = call.longAt(++i);
                require(timeoutMs > 0, "FAILOVER timeout must be greater than 0");
            } else if (call.isOption(i, "to", 2) && host.isEmpty()) {
                host = call.arg(++i).toString();
                port = call.longAt(++i);
            } else if (call.arg(i).is("force") && !force) {
                force = true;
            } else {
                throw CommandError.syntax();
            }
        }
        return new Failover.Order(host, port == (int) port ? (int) port : -1, timeoutMs, force);
    }

    private static void require(boolean condition, String error) {
        if (!condition) {
            throw CommandError.of(error);
        }
    }
}
