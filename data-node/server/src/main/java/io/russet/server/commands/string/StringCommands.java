package io.russet.server.commands.string;

import static io.russet.server.command.KeyUse.CREATE;
import static io.russet.server.command.KeyUse.MAYBE_READ_UPDATE;
import static io.russet.server.command.KeyUse.OVERWRITE;
import static io.russet.server.command.KeyUse.READ;
import static io.russet.server.command.KeyUse.READ_DELETE;
import static io.russet.server.command.KeyUse.READ_UPDATE;
import static io.russet.storage.value.ValueSlot.NO_DEADLINE;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.Integers;
import io.russet.server.command.Call;
import io.russet.server.command.Category;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declarations;
import io.russet.server.command.Tip;
import io.russet.server.commands.common.KeyChanges;
import io.russet.server.commands.common.TimeUnitOption;
import io.russet.server.pubsub.KeyEvent;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.string.StringValue;
import io.russet.storage.value.ValueType;

/** Reading and writing whole strings. */
public final class StringCommands {
    private StringCommands() {}

    public static void declare(CommandTable table) {
        Declarations strings = table.group(Category.STRING);
        strings.command("get", 2, READ.at(1)).fast().runs(call -> replyWith(call, call.read(1)));
        strings.command("getdel", 2, READ_DELETE.at(1)).fast().runs(StringCommands::getAndDelete);
        strings.command("getex", -2, READ_UPDATE.at(1)).fast().runs(StringCommands::getAndExpire);
        strings.command("getset", 3, READ_UPDATE.at(1)).grows().fast().runs(StringCommands::getAndSet);
        strings.command("mget", -2, READ.from(1))
                .fast()
                .tips(Tip.TO_EACH_KEYS_SHARD)
                .runs(StringCommands::getMany);
        strings.command("set", -3, MAYBE_READ_UPDATE.at(1)).grows().runs(StringCommands::set);
        strings.command("setnx", 3, CREATE.at(1)).grows().fast().runs(StringCommands::setManyIfAbsent);
        strings.command("setex", 4, OVERWRITE.at(1)).grows().runs(call -> setExpiring(call, TimeUnitOption.EX));
        strings.command("psetex", 4, OVERWRITE.at(1)).grows().runs(call -> setExpiring(call, TimeUnitOption.PX));
        strings.command("mset", -3, OVERWRITE.range(1, -1, 2))
                .grows()
                .tips(Tip.TO_EACH_KEYS_SHARD, Tip.ALL_SUCCEED)
                .runs(StringCommands::setMany);
        strings.command("msetnx", -3, CREATE.range(1, -1, 2)).grows().runs(StringCommands::setManyIfAbsent);
    }

    private static void replyWith(Call call, Cell cell) {
        if (cell.exists()) {
            call.reply().bulk(cell.string());
        } else {
            call.reply().nil();
        }
    }

    private static void getAndDelete(Call call) {
        Cell cell = call.db().update(call.arg(1));
        replyWith(call, cell);
        KeyChanges.delete(call, cell);
        call.replicateAs("DEL", cell.key());
    }

    private static void getAndExpire(Call call) {
        SetOptions options = SetOptions.ofGetEx(call);
        Cell cell = call.db().update(call.arg(1));
        if (!cell.exists()) {
            call.reply().nil();
            return;
        }
        StringValue value = cell.string();
        long deadlineMs = options.deadlineMs(call);
        call.reply().bulk(value);
        if (deadlineMs != NO_DEADLINE) {
            KeyChanges.expireAt(call, cell, deadlineMs);
        } else if (options.otherDeadline) {
            KeyChanges.persist(call, cell);
        }
    }

    private static void getAndSet(Call call) {
        Cell cell = call.db().update(call.arg(1));
        replyWith(call, cell);
        store(call, cell, call.arg(2), NO_DEADLINE);
        call.replicateAs("SET", cell.key(), call.arg(2));
    }

    private static void getMany(Call call) {
        call.reply().array(call.count() - 1L);
        for (int i = 1; i < call.count(); i++) {
            Cell cell = call.read(i);
            if (cell.type() == ValueType.STRING) {
                call.reply().bulk(cell.string());
            } else {
                call.reply().nil();
            }
        }
    }

    private static void set(Call call) {
        if (call.count() == 3) {
            store(call, call.write(1), call.arg(2), NO_DEADLINE);
            call.reply().ok();
        } else {
            setWithOptions(call, SetOptions.ofSet(call));
        }
    }

    private static void setWithOptions(Call call, SetOptions options) {
        long deadlineMs = options.deadlineMs(call);
        Cell cell = options.returnsOld ? call.db().update(call.arg(1)) : call.write(1);
        boolean allowed = cell.exists() ? !options.onlyIfAbsent : !options.onlyIfPresent;
        if (options.returnsOld) {
            replyWith(call, cell);
        } else if (allowed) {
            call.reply().ok();
        } else {
            call.reply().nil();
        }
        if (allowed && deadlineMs != NO_DEADLINE) {
            storeExpiring(call, cell, call.arg(2), deadlineMs);
        } else if (allowed) {
            store(call, cell, call.arg(2), options.otherDeadline ? cell.deadlineMs() : NO_DEADLINE);
        }
    }

    private static void setExpiring(Call call, TimeUnitOption unit) {
        long deadlineMs = unit.positiveDeadlineAt(call, 2);
        storeExpiring(call, call.write(1), call.arg(3), deadlineMs);
        call.reply().ok();
    }

    private static void setMany(Call call) {
        requirePairs(call);
        storePairs(call);
        call.reply().ok();
    }

    private static void setManyIfAbsent(Call call) {
        requirePairs(call);
        for (int i = 1; i < call.count(); i += 2) {
            if (call.write(i).exists()) {
                call.reply().integer(0);
                return;
            }
        }
        storePairs(call);
        call.reply().integer(1);
    }

    private static void requirePairs(Call call) {
        if (call.count() % 2 == 0) {
            throw CommandError.arity(call.command());
        }
    }

    private static void storePairs(Call call) {
        for (int i = 1; i < call.count(); i += 2) {
            store(call, call.write(i), call.arg(i + 1), NO_DEADLINE);
        }
    }

    private static void store(Call call, Cell cell, Bytes value, long deadlineMs) {
        cell.stringOverAny().set(value, deadlineMs);
        call.changed(cell, KeyEvent.SET);
    }

    private static void storeExpiring(Call call, Cell cell, Bytes value, long deadlineMs) {
        store(call, cell, value, deadlineMs);
        call.changed(cell, KeyEvent.EXPIRE);
        if (call.isReplicating()) {
            call.replicateAs("SET", cell.key(), value, Bytes.latin1("PXAT"), Integers.format(deadlineMs));
        }
    }
}
