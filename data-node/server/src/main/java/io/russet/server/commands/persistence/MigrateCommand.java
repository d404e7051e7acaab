package io.russet.server.commands.persistence;

import static io.russet.server.command.KeyUse.READ_DELETE;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.Integers;
import io.russet.server.availability.Availability;
import io.russet.server.command.Arguments;
import io.russet.server.command.Call;
import io.russet.server.command.Category;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.KeySpec;
import io.russet.server.command.KeyUse;
import io.russet.server.command.Suspension;
import io.russet.server.command.Tip;
import io.russet.server.commands.common.KeyChanges;
import io.russet.server.config.Config;
import io.russet.server.config.PersistenceDirectives;
import io.russet.server.peer.Couriers;
import io.russet.server.rdb.Payload;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.value.ValueSlot;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * MIGRATE. Writes wait from the moment that the keys are dumped until they are deleted, so none can be lost in between.
 * Reads go on, except inside a transaction, where everything waits as in Redis.
 */
public final class MigrateCommand {
    private static final int KEY = 3;
    private static final int FIRST_OPTION = 6;
    private static final long DEFAULT_TIMEOUT_MS = 1000;

    private final Config config;
    private final Payload payloads;
    private final Availability availability;
    private final Couriers couriers;

    public MigrateCommand(Config config, Payload payloads, Availability availability, Couriers couriers) {
        this.config = config;
        this.payloads = payloads;
        this.availability = availability;
        this.couriers = couriers;
    }

    public void declare(CommandTable table) {
        table.group(Category.KEYSPACE, Category.DANGEROUS)
                .command(
                        "migrate",
                        -FIRST_OPTION,
                        READ_DELETE.at(KEY),
                        new KeySpec.AfterKeyword(KeyUse.READ_DELETE, "KEYS", MigrateCommand::firstListedKey))
                .tips(Tip.RANDOM_OUTPUT)
                .runs(this::migrate);
    }

    /** Or 0 if there is no list. A password may spell the keyword too. */
    private static int firstListedKey(List<Bytes> request) {
        for (int i = FIRST_OPTION; i < request.size(); i++) {
            if (request.get(i).is("keys")) {
                return i + 1;
            }
            i += request.get(i).is("auth") ? 1 : request.get(i).is("auth2") ? 2 : 0;
        }
        return 0;
    }

    private void migrate(Call call) {
        Options options = new Options(call);
        long timeoutMs = call.longAt(5);
        List<List<Bytes>> commands = new ArrayList<>(options.signIn);
        commands.add(List.of(Bytes.latin1("SELECT"), Integers.format(call.longAt(4))));
        int preamble = commands.size();
        List<Bytes> keys = new ArrayList<>();
        for (Bytes key : options.keys) {
            Cell cell = call.db().read(key);
            if (cell.exists()) {
                keys.add(key.copy());
                commands.add(restore(call, cell, options.replaces));
            }
        }
        if (keys.isEmpty()) {
            call.reply().status("NOKEY");
            return;
        }
        Couriers.Address target = new Couriers.Address(call.arg(1).toString(), Integers.parse(call.arg(2)));
        Suspension suspension = call.isNested() ? null : call.suspend();
        CompletableFuture<Couriers.Outcome> sent = new CompletableFuture<>();
        couriers.deliver(target, commands, preamble, timeoutMs <= 0 ? DEFAULT_TIMEOUT_MS : timeoutMs, outcome -> {
            sent.complete(outcome);
            if (suspension != null) {
                suspension.resume(rest -> {
                    availability.pauseWrites(Availability.Pause.MIGRATE, false);
                    finish(rest, outcome, keys, options.copies || availability.isReplica() != options.onReplica);
                });
            }
        });
        if (suspension == null) {
            finish(call, sent.join(), keys, options.copies);
        } else {
            availability.pauseWrites(Availability.Pause.MIGRATE, true);
        }
    }

    private List<Bytes> restore(Call call, Cell cell, boolean replaces) {
        long ttlMs = cell.deadlineMs() == ValueSlot.NO_DEADLINE ? 0 : Math.max(1, cell.deadlineMs() - call.nowMs());
        Bytes payload = payloads.dump(cell, config.get(PersistenceDirectives.RDBCOMPRESSION));
        List<Bytes> command = new ArrayList<>(List.of(
                Bytes.latin1(call.isInCluster() ? "RESTORE-ASKING" : "RESTORE"),
                cell.key().copy(),
                Integers.format(ttlMs),
                payload));
        if (replaces) {
            command.add(Bytes.latin1("REPLACE"));
        }
        return command;
    }

    /** A key goes only once the target has said that it has it. */
    private static void finish(Call call, Couriers.Outcome outcome, List<Bytes> keys, boolean keepsKeys) {
        List<Bytes> deleted = new ArrayList<>();
        for (int i = 0; i < keys.size() && !keepsKeys; i++) {
            if (outcome.accepted().get(i) && KeyChanges.delete(call, call.db().write(keys.get(i)))) {
                deleted.add(keys.get(i));
            }
        }
        call.replicateAs("DEL", deleted.toArray(Bytes[]::new));
        if (outcome.error() != null) {
            call.failAfterChanges(outcome.error());
        } else {
            call.reply().ok();
        }
    }

    private final class Options {
        final boolean onReplica = availability.isReplica();
        List<List<Bytes>> signIn = List.of();
        List<Bytes> keys;
        boolean copies;
        boolean replaces;

        Options(Call call) {
            keys = List.of(call.arg(KEY));
            for (int i = FIRST_OPTION; i < call.count(); i++) {
                if (call.arg(i).is("copy")) {
                    copies = true;
                } else if (call.arg(i).is("replace")) {
                    replaces = true;
                } else if (call.isOption(i, "auth", 1) || call.isOption(i, "auth2", 2)) {
                    int words = call.arg(i).is("auth") ? 1 : 2;
                    List<Bytes> command = Arguments.copyOf(call.args(i, i + words + 1));
                    command.set(0, Bytes.latin1("AUTH"));
                    signIn = List.of(command);
                    i += words;
                } else if (!call.arg(i).is("keys")) {
                    throw CommandError.syntax();
                } else if (!call.arg(KEY).isEmpty()) {
                    throw CommandError.of(
                            "When using MIGRATE KEYS option, the key argument must be set to the empty string");
                } else {
                    keys = call.argsFrom(i + 1);
                    return;
                }
            }
        }
    }
}
