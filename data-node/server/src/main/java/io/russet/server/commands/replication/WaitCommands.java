package io.russet.server.commands.replication;

import io.russet.server.aof.AppendOnlyFile;
import io.russet.server.availability.Availability;
import io.russet.server.client.Client;
import io.russet.server.command.Call;
import io.russet.server.command.Category;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Flag;
import io.russet.server.command.Handler;
import io.russet.server.command.Tip;
import io.russet.server.primary.AckWaits;
import io.russet.server.primary.Replicas;
import java.util.function.BooleanSupplier;
import java.util.function.IntSupplier;

/** WAIT and WAITAOF, which wait until the caller's last change is somewhere safe. */
public final class WaitCommands {
    private final Replicas replicas;
    private final AckWaits waits;
    private final AppendOnlyFile aof;
    private final Availability availability;

    public WaitCommands(Replicas replicas, AckWaits waits, AppendOnlyFile aof, Availability availability) {
        this.replicas = replicas;
        this.waits = waits;
        this.aof = aof;
        this.availability = availability;
    }

    public void declare(CommandTable table) {
        Tip[] tips = {Tip.TO_ALL_SHARDS, Tip.LEAST_REPLY};
        table.group(Category.CONNECTION).command("wait", 3).tips(tips).runs(this::waitForReplicas);
        table.group(Category.CONNECTION)
                .command("waitaof", 4)
                .with(Flag.NOSCRIPT)
                .tips(tips)
                .runs(this::waitForFiles);
    }

    private void waitForReplicas(Call call) {
        if (availability.isReplica()) {
            throw CommandError.of(
                    "WAIT cannot be used with replica instances. Please also note that since Redis 4.0 if a replica is "
                            + "configured to be writable (which is not the default) writes to replicas are just local and are not propagated.");
        }
        long wanted = call.longAt(1);
        long offset = lastChangeOf(call.client());
        IntSupplier count = () -> replicas.count(replica -> replica.hasApplied(offset));
        await(
                call,
                timeoutMsAt(call, 2),
                () -> count.getAsInt() >= wanted,
                rest -> rest.reply().integer(count.getAsInt()));
    }

    private void waitForFiles(Call call) {
        long wantedHere = call.longAt(1, 0, 1);
        long wantedReplicas = call.countAt(2);
        long timeoutMs = timeoutMsAt(call, 3);
        if (availability.isReplica()) {
            throw CommandError.of(
                    "WAITAOF cannot be used with replica instances. Please also note that writes to replicas are just local and are not propagated.");
        }
        Client client = call.client();
        long fileOffset = client.fileOffset;
        long offset = lastChangeOf(client);
        IntSupplier count = () -> replicas.count(replica -> replica.syncedOffset() >= offset);
        BooleanSupplier hopeless = () -> wantedHere > 0 && !aof.isEnabled();
        BooleanSupplier safe =
                () -> (wantedHere == 0 || aof.isSynced(fileOffset)) && count.getAsInt() >= wantedReplicas;
        await(call, timeoutMs, () -> hopeless.getAsBoolean() || safe.getAsBoolean(), rest -> {
            if (hopeless.getAsBoolean()) {
                throw CommandError.of("WAITAOF cannot be used when numlocal is set but appendonly is disabled.");
            }
            rest.reply().array(2);
            rest.reply().integer(aof.isSynced(fileOffset));
            rest.reply().integer(count.getAsInt());
        });
    }

    /** A full sync since then may have moved the node to a lower offset. */
    private long lastChangeOf(Client client) {
        return Math.min(client.replicationOffset, replicas.offset());
    }

    private void await(Call call, long timeoutMs, BooleanSupplier condition, Handler answer) {
        if (call.isNested() || condition.getAsBoolean()) {
            answer.run(call);
        } else {
            waits.add(call.suspend(timeoutMs, answer), condition);
        }
    }

    private static long timeoutMsAt(Call call, int index) {
        long timeoutMs = call.longAt(index, "timeout is not an integer or out of range");
        if (timeoutMs < 0) {
            throw CommandError.of("timeout is negative");
        }
        if (timeoutMs > Long.MAX_VALUE - call.nowMs()) {
            throw CommandError.of("timeout is out of range");
        }
        return timeoutMs;
    }
}
