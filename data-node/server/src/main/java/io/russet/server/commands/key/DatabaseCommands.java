package io.russet.server.commands.key;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.client.Client;
import io.russet.server.command.Call;
import io.russet.server.command.Category;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declarations;
import io.russet.server.command.Flag;
import io.russet.server.command.Tip;
import io.russet.server.commands.common.Replies;
import io.russet.server.commands.common.Scan;
import io.russet.server.config.Config;
import io.russet.server.config.MemoryDirectives;
import io.russet.server.persistence.Saver;
import io.russet.storage.keyspace.Database;
import io.russet.storage.value.ValueType;
import java.util.ArrayList;
import java.util.List;

/** Listing, counting, swapping and emptying databases. */
public final class DatabaseCommands {
    private static final int KEYS_PER_STEP = 1024;

    private final Config config;
    private final Saver saver;

    public DatabaseCommands(Config config, Saver saver) {
        this.saver = saver;
        this.config = config;
    }

    public void declare(CommandTable table) {
        Declarations keys = table.group(Category.KEYSPACE);
        keys.command("dbsize", 1)
                .with(Flag.READONLY)
                .fast()
                .tips(Tip.TO_ALL_SHARDS, Tip.SUM_REPLIES)
                .runs(call -> call.reply().integer(call.db().visibleSize()));
        keys.command("randomkey", 1)
                .with(Flag.READONLY)
                .tips(Tip.TO_ALL_SHARDS, Tip.SPECIAL_REPLY, Tip.RANDOM_OUTPUT)
                .runs(call -> call.reply().bulkOrNil(call.db().randomKey()));
        keys.command("scan", -2)
                .with(Flag.READONLY)
                .tips(Tip.RANDOM_OUTPUT, Tip.SPECIAL_REQUEST, Tip.SPECIAL_REPLY)
                .runs(DatabaseCommands::scan);

        Declarations dangerous = table.group(Category.KEYSPACE, Category.DANGEROUS);
        dangerous
                .command("keys", 2)
                .with(Flag.READONLY)
                .tips(Tip.TO_ALL_SHARDS, Tip.RANDOM_ORDER)
                .runs(DatabaseCommands::keys);
        dangerous.command("swapdb", 3).with(Flag.WRITE).fast().runs(DatabaseCommands::swap);
        dangerous
                .command("flushdb", -1)
                .with(Flag.WRITE)
                .tips(Tip.TO_ALL_SHARDS, Tip.ALL_SUCCEED)
                .runs(this::flushOne);
        dangerous
                .command("flushall", -1)
                .with(Flag.WRITE)
                .tips(Tip.TO_ALL_SHARDS, Tip.ALL_SUCCEED)
                .runs(this::flushAll);
    }

    private static void scan(Call call) {
        long position = Scan.positionAt(call, 1);
        Scan scan = new Scan(call, 2, ValueType.NONE);
        scan.reply(call, call.db().scan(position, scan.count(), scan::offer));
    }

    private static void keys(Call call) {
        List<Bytes> found = new ArrayList<>();
        long position = 0;
        do {
            position = call.db().scan(position, KEYS_PER_STEP, (key, type) -> {
                if (Scan.matches(call.arg(1), key)) {
                    found.add(key.copy());
                }
            });
        } while (position != 0);
        Replies.array(call, found);
    }

    private static void swap(Call call) {
        call.refuseInCluster("SWAPDB is not allowed in cluster mode");
        long first = number(call, 1, "invalid first DB index");
        long second = number(call, 2, "invalid second DB index");
        Database one = call.database(first);
        if (first != second) {
            call.keyspace().swap(one, call.database(second));
        }
        call.reply().ok();
    }

    private static long number(Call call, int index, String error) {
        long number = call.longAt(index, error);
        if (number != (int) number) {
            throw CommandError.of(error);
        }
        return number;
    }

    private void flushOne(Call call) {
        call.db().flush(isLazy(call));
        call.reply().ok();
    }

    private void flushAll(Call call) {
        boolean lazily = isLazy(call);
        for (int i = 0; i < call.keyspace().databaseCount(); i++) {
            call.keyspace().database(i).flush(lazily);
        }
        if (saver.hasRules() && call.client().principal().origin != Client.Origin.FILE) {
            saver.schedule();
        }
        call.reply().ok();
    }

    private boolean isLazy(Call call) {
        if (call.count() > 2) {
            throw CommandError.syntax();
        }
        return call.count() == 1
                ? config.get(MemoryDirectives.LAZYFREE_LAZY_USER_FLUSH)
                : call.choiceAt(1, "async", "sync");
    }
}
