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
import io.russet.server.command.KeySpec;
import io.russet.server.command.KeyUse;
import io.russet.server.command.Tip;
import io.russet.server.commands.common.KeyChanges;
import io.russet.server.commands.common.TimeUnitOption;
import io.russet.server.pubsub.KeyEvent;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.string.StringValue;
import io.russet.storage.value.ValueType;
import org.jspecify.annotations.Nullable;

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
        strings.command("msetex", -4, new KeySpec.Counted(KeyUse.OVERWRITE, 1, 2))
                .grows()
                .runs(StringCommands::setManyExpiring);
        strings.command("delex", -2, READ_DELETE.at(1)).fast().runs(StringCommands::deleteIfAsked);
        strings.command("delifeq", 3, READ_DELETE.at(1))
                .fast()
                .runs(call -> deleteIf(call, new ValueTest(call.arg(2), true)));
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
        long deadlineMs = options.deadlineMs(call, call.arg(1));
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
            setWithOptions(call, SetOptions.ofSet(call, 3));
        }
    }

    private static void setWithOptions(Call call, SetOptions options) {
        long deadlineMs = options.deadlineMs(call, call.arg(1));
        Cell cell = options.returnsOld ? call.db().update(call.arg(1)) : call.write(1);
        boolean allowed = options.allows(cell);
        if (options.returnsOld) {
            replyWith(call, cell);
        } else if (allowed) {
            call.reply().ok();
        } else {
            call.reply().nil();
        }
        if (allowed) {
            store(call, cell, call.arg(2), options, deadlineMs);
        }
    }

    /** Travels as a plain SET, without the conditions that it has passed. */
    private static void store(Call call, Cell cell, Bytes value, SetOptions options, long deadlineMs) {
        if (deadlineMs != NO_DEADLINE) {
            storeExpiring(call, cell, value, deadlineMs);
        } else if (options.otherDeadline) {
            store(call, cell, value, cell.deadlineMs());
            call.replicateAs("SET", cell.key(), value, Bytes.latin1("KEEPTTL"));
        } else {
            store(call, cell, value, NO_DEADLINE);
            call.replicateAs("SET", cell.key(), value);
        }
    }

    private static void setManyExpiring(Call call) {
        long keys = call.longAtLeast(1, 1, "invalid numkeys value");
        if (keys > (call.count() - 2) / 2) {
            throw CommandError.of("wrong number of key-value pairs");
        }
        int end = 2 + 2 * (int) keys;
        SetOptions options = SetOptions.ofSet(call, end);
        if (options.returnsOld || options.test != null) {
            throw CommandError.syntax();
        }
        long[] deadlines = new long[end / 2];
        boolean allowed = true;
        for (int i = 2; i < end; i += 2) {
            deadlines[i / 2] = options.deadlineMs(call, call.arg(i));
            allowed &= options.allows(call.write(i));
        }
        for (int i = 2; allowed && i < end; i += 2) {
            store(call, call.write(i), call.arg(i + 1), options, deadlines[i / 2]);
        }
        call.reply().integer(allowed);
    }

    private static void deleteIfAsked(Call call) {
        ValueTest test = call.count() == 4 ? ValueTest.at(call, 2) : null;
        if (test == null && call.count() > 2) {
            throw call.count() == 4 ? CommandError.syntax() : CommandError.arity(call.command());
        }
        deleteIf(call, test);
    }

    private static void deleteIf(Call call, @Nullable ValueTest test) {
        Cell cell = call.write(1);
        call.reply().integer((test == null || test.holdsFor(cell)) && KeyChanges.delete(call, cell));
        call.replicateAs("DEL", cell.key());
    }

    private static void setExpiring(Call call, TimeUnitOption unit) {
        long deadlineMs = unit.spread(call, call.arg(1), unit.positiveDeadlineAt(call, 2));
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
