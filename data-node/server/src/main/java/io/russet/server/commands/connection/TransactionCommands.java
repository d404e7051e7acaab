package io.russet.server.commands.connection;

import static io.russet.server.command.Command.Context.UNQUEUED;
import static io.russet.server.command.KeyUse.INSPECT;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.client.Client;
import io.russet.server.client.Transaction;
import io.russet.server.command.Arguments;
import io.russet.server.command.Call;
import io.russet.server.command.Category;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declarations;
import io.russet.server.command.Flag;
import io.russet.server.command.Runner;
import io.russet.server.session.Transactions;
import io.russet.server.waiting.Watches;
import java.util.List;

/** MULTI, EXEC and WATCH. */
public final class TransactionCommands {
    private final Transactions transactions;
    private final Watches watches;
    private final Runner runner;
    private final Arguments replayed = new Arguments();

    public TransactionCommands(Transactions transactions, Watches watches, Runner runner) {
        this.transactions = transactions;
        this.watches = watches;
        this.runner = runner;
    }

    public void declare(CommandTable table) {
        Declarations group = table.group(Category.TRANSACTION);
        Flag[] light = {Flag.FAST, Flag.ALLOW_BUSY};
        group.command("multi", 1).session().with(light).also(UNQUEUED).runs(TransactionCommands::begin);
        group.command("exec", 1)
                .session()
                .with(Flag.SKIP_SLOWLOG)
                .also(UNQUEUED)
                .runs(this::execute);
        group.command("discard", 1).session().with(light).also(UNQUEUED).runs(this::discard);
        group.command("watch", -2, INSPECT.from(1))
                .without(Flag.READONLY)
                .session()
                .with(light)
                .also(UNQUEUED)
                .runs(this::watch);
        group.command("unwatch", 1).session().with(light).runs(this::unwatch);
    }

    private static void begin(Call call) {
        if (call.client().transaction != null) {
            throw CommandError.of("MULTI calls can not be nested");
        }
        call.client().transaction = new Transaction();
        call.reply().ok();
    }

    private void execute(Call call) {
        Client client = call.client();
        Transaction transaction = client.transaction;
        if (transaction == null) {
            throw CommandError.of("EXEC without MULTI");
        }
        boolean undisturbed = watches.isUndisturbed(client);
        transactions.end(client);
        if (transaction.spoiled) {
            throw CommandError.coded("EXECABORT", "Transaction discarded because of previous errors.");
        }
        if (!undisturbed) {
            call.reply().nilArray();
            return;
        }
        call.reply().array((long) transaction.queue.size() + transaction.inBatch.cardinality());
        List<Bytes> own = Arguments.copyOf(call.arguments());
        for (List<Bytes> request : transaction.queue) {
            runner.runNested(client, request);
        }
        for (int i = transaction.inBatch.nextSetBit(0); i >= 0; i = transaction.inBatch.nextSetBit(i + 1)) {
            replayed.load(client.batch, i);
            runner.runNested(client, replayed);
        }
        replayed.release();
        call.arguments().load(own);
    }

    private void discard(Call call) {
        if (call.client().transaction == null) {
            throw CommandError.of("DISCARD without MULTI");
        }
        transactions.end(call.client());
        call.reply().ok();
    }

    private void watch(Call call) {
        if (call.client().transaction != null) {
            throw CommandError.of("WATCH inside MULTI is not allowed");
        }
        call.requireRoomToKeep(call.argsFrom(1));
        for (Bytes key : call.argsFrom(1)) {
            watches.watch(call.client(), key);
        }
        call.reply().ok();
    }

    private void unwatch(Call call) {
        watches.forget(call.client());
        call.reply().ok();
    }
}
