package io.russet.server.commands.key;

import static io.russet.server.command.KeyUse.CREATE;
import static io.russet.server.command.KeyUse.INSPECT;
import static io.russet.server.command.KeyUse.OVERWRITE;
import static io.russet.server.command.KeyUse.READ;
import static io.russet.server.command.KeyUse.READ_DELETE;
import static io.russet.server.command.KeyUse.READ_UPDATE;
import static io.russet.server.command.KeyUse.REMOVE;

import io.russet.server.command.Call;
import io.russet.server.command.Category;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declarations;
import io.russet.server.command.Tip;
import io.russet.server.commands.common.KeyChanges;
import io.russet.server.pubsub.KeyEvent;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.keyspace.Database;

/** Deleting, finding, renaming and copying keys. */
public final class KeyCommands {
    private KeyCommands() {}

    public static void declare(CommandTable table) {
        Declarations keys = table.group(Category.KEYSPACE);
        Tip[] summed = {Tip.TO_EACH_KEYS_SHARD, Tip.SUM_REPLIES};
        keys.command("del", -2, REMOVE.from(1)).tips(summed).runs(KeyCommands::delete);
        keys.command("unlink", -2, REMOVE.from(1)).fast().tips(summed).runs(KeyCommands::delete);
        keys.command("exists", -2, INSPECT.from(1)).fast().tips(summed).runs(call -> countPresent(call, false));
        keys.command("touch", -2, INSPECT.from(1)).fast().tips(summed).runs(call -> countPresent(call, true));
        keys.command("type", 2, INSPECT.at(1))
                .fast()
                .runs(call ->
                        call.reply().status(call.db().peek(call.arg(1)).type().label()));
        keys.command("rename", 3, READ_DELETE.at(1), OVERWRITE.at(2)).runs(KeyCommands::rename);
        keys.command("renamenx", 3, READ_DELETE.at(1), CREATE.at(2))
                .fast()
                .runs(call -> call.reply().integer(rename(call, false)));
        keys.command("move", 3, READ_UPDATE.at(1)).fast().runs(KeyCommands::move);
        keys.command("copy", -3, READ.at(1), OVERWRITE.at(2)).grows().runs(KeyCommands::copy);
    }

    private static void delete(Call call) {
        long deleted = 0;
        for (int i = 1; i < call.count(); i++) {
            deleted += KeyChanges.delete(call, call.write(i)) ? 1 : 0;
        }
        call.reply().integer(deleted);
    }

    /** TOUCH counts as a use even for a client under NO-TOUCH. */
    private static void countPresent(Call call, boolean touches) {
        long present = 0;
        for (int i = 1; i < call.count(); i++) {
            Cell cell = call.db().peek(call.arg(i));
            present += cell.exists() ? 1 : 0;
            if (touches) {
                cell.recordUse();
            }
        }
        call.reply().integer(present);
    }

    private static void rename(Call call) {
        rename(call, true);
        call.reply().ok();
    }

    private static boolean rename(Call call, boolean overwrites) {
        Cell source = call.write(1);
        if (!source.exists()) {
            throw CommandError.noSuchKey();
        }
        if (call.arg(1).equals(call.arg(2))) {
            return false;
        }
        Cell target = call.write(2);
        if (target.exists() && !overwrites) {
            return false;
        }
        transfer(call, source, target, KeyEvent.RENAME_FROM, KeyEvent.RENAME_TO);
        return true;
    }

    private static void move(Call call) {
        call.refuseInCluster("MOVE is not allowed in cluster mode");
        Database destination = call.databaseAt(2);
        if (destination == call.db()) {
            throw sameObjects();
        }
        Cell source = call.write(1);
        Cell target = source.exists() ? destination.write(call.arg(1)) : source;
        boolean moves = source.exists() && !target.exists();
        if (moves) {
            transfer(call, source, target, KeyEvent.MOVE_FROM, KeyEvent.MOVE_TO);
        }
        call.reply().integer(moves);
    }

    /** For notifications the target is a new key, even if it replaces one. */
    private static void transfer(Call call, Cell source, Cell target, KeyEvent from, KeyEvent to) {
        int access = source.access();
        target.adopt(source, source.deadlineMs());
        target.setAccess(access);
        call.countChanges(1);
        call.announce(target, KeyEvent.NEW);
        call.announce(source, from);
        call.announce(target, to);
    }

    private static void copy(Call call) {
        Database destination = call.db();
        boolean replaces = false;
        for (int i = 3; i < call.count(); i++) {
            if (call.arg(i).is("replace")) {
                replaces = true;
            } else if (call.isOption(i, "db", 1)) {
                destination = call.databaseAt(++i);
            } else {
                throw CommandError.syntax();
            }
        }
        if (destination == call.db() && call.arg(1).equals(call.arg(2))) {
            throw sameObjects();
        }
        Cell source = call.read(1);
        Cell target = source.exists() ? destination.write(call.arg(2)) : source;
        boolean copies = source.exists() && (replaces || !target.exists());
        if (copies) {
            target.adopt(source.copy(), source.deadlineMs());
            call.announce(target, KeyEvent.NEW);
            call.announce(target, KeyEvent.COPY_TO);
        }
        call.reply().integer(copies);
    }

    private static CommandError sameObjects() {
        return CommandError.of("source and destination objects are the same");
    }
}
