package io.russet.server.commands.hash;

import static io.russet.server.command.KeyUse.READ;
import static io.russet.server.command.KeyUse.READ_DELETE;
import static io.russet.server.command.KeyUse.READ_UPDATE;
import static io.russet.server.command.KeyUse.UPDATE;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.command.Call;
import io.russet.server.command.Category;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declarations;
import io.russet.server.command.Tip;
import io.russet.server.commands.common.TimeUnitOption;
import io.russet.server.pubsub.KeyEvent;
import io.russet.storage.hash.HashValue;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.value.ValueSlot;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Deadlines on the fields of a hash. */
public final class FieldExpiryCommands {
    // The replies for one field.
    private static final int NO_FIELD = -2;
    private static final int NO_DEADLINE = -1;
    private static final int REFUSED = 0;
    private static final int DONE = 1;
    private static final int DELETED = 2;

    private FieldExpiryCommands() {}

    public static void declare(CommandTable table) {
        Declarations hashes = table.group(Category.HASH);
        declare(hashes, TimeUnitOption.EX, "hexpire", "httl");
        declare(hashes, TimeUnitOption.PX, "hpexpire", "hpttl");
        declare(hashes, TimeUnitOption.EXAT, "hexpireat", "hexpiretime");
        declare(hashes, TimeUnitOption.PXAT, "hpexpireat", "hpexpiretime");
        hashes.command("hpersist", -5, UPDATE.at(1)).fast().runs(FieldExpiryCommands::persist);
        hashes.command("hgetdel", -5, READ_DELETE.at(1)).fast().runs(FieldExpiryCommands::getAndDelete);
        hashes.command("hgetex", -5, READ_UPDATE.at(1)).fast().runs(FieldExpiryCommands::getAndExpire);
        hashes.command("hsetex", -6, UPDATE.at(1)).grows().fast().runs(FieldExpiryCommands::setAndExpire);
    }

    private static void declare(Declarations hashes, TimeUnitOption unit, String setter, String getter) {
        hashes.command(setter, -6, UPDATE.at(1)).grows().fast().runs(call -> expire(call, unit));
        hashes.command(getter, -5, READ.at(1)).fast().tips(Tip.RANDOM_OUTPUT).runs(call -> tell(call, unit));
    }

    private static void expire(Call call, TimeUnitOption unit) {
        Cell cell = call.write(1);
        HashValue hash = cell.hash();
        long deadlineMs = FieldChanges.deadlineAt(call, 2, unit);
        Bytes condition = call.arg(3);
        boolean conditional = condition.is("nx") || condition.is("xx") || condition.is("gt") || condition.is("lt");
        List<Bytes> fields = FieldChanges.fieldsAt(call, conditional ? 4 : 3, 1);
        FieldChanges changes = new FieldChanges(call, cell);
        call.reply().array(fields.size());
        for (Bytes field : fields) {
            if (!hash.contains(field)) {
                call.reply().integer(NO_FIELD);
            } else if (conditional && !allows(condition, hash.deadlineMs(field), deadlineMs)) {
                call.reply().integer(REFUSED);
            } else {
                call.reply().integer(changes.expire(field, deadlineMs) ? DONE : DELETED);
            }
        }
        changes.report();
    }

    /** No deadline counts as later than any. */
    private static boolean allows(Bytes condition, long oldMs, long newMs) {
        if (oldMs == ValueSlot.NO_DEADLINE) {
            return condition.is("nx") || condition.is("lt");
        }
        return condition.is("xx") || (condition.is("gt") && newMs > oldMs) || (condition.is("lt") && newMs < oldMs);
    }

    private static void tell(Call call, TimeUnitOption unit) {
        HashValue hash = call.read(1).hash();
        List<Bytes> fields = FieldChanges.fieldsAt(call, 2, 1);
        call.reply().array(fields.size());
        for (Bytes field : fields) {
            long deadlineMs = hash.deadlineMs(field);
            call.reply()
                    .integer(
                            deadlineMs != ValueSlot.NO_DEADLINE
                                    ? unit.expressRoundedUp(deadlineMs, call.nowMs())
                                    : hash.contains(field) ? NO_DEADLINE : NO_FIELD);
        }
    }

    private static void persist(Call call) {
        Cell cell = call.write(1);
        HashValue hash = cell.hash();
        List<Bytes> fields = FieldChanges.fieldsAt(call, 2, 1);
        FieldChanges changes = new FieldChanges(call, cell);
        call.reply().array(fields.size());
        for (Bytes field : fields) {
            call.reply().integer(changes.persist(field) ? DONE : hash.contains(field) ? NO_DEADLINE : NO_FIELD);
        }
        changes.report();
    }

    private static void getAndDelete(Call call) {
        getEach(call, FieldChanges.fieldsAt(call, 2, 1), FieldChanges::delete);
    }

    private static void getAndExpire(Call call) {
        TimeUnitOption unit = TimeUnitOption.named(call.arg(2));
        boolean persists = call.arg(2).is("persist");
        long deadlineMs = unit == null ? ValueSlot.NO_DEADLINE : FieldChanges.deadlineAt(call, 3, unit);
        getEach(call, FieldChanges.fieldsAt(call, unit != null ? 4 : persists ? 3 : 2, 1), (changes, field) -> {
            if (persists) {
                changes.persist(field);
            } else if (deadlineMs != ValueSlot.NO_DEADLINE) {
                changes.expire(field, deadlineMs);
            }
        });
    }

    private static void getEach(Call call, List<Bytes> fields, BiConsumer<FieldChanges, Bytes> then) {
        Cell cell = call.db().update(call.arg(1));
        HashValue hash = cell.hash();
        FieldChanges changes = new FieldChanges(call, cell);
        call.reply().array(fields.size());
        for (Bytes field : fields) {
            Bytes value = hash.get(field);
            call.reply().bulkOrNil(value);
            if (value != null) {
                then.accept(changes, field);
            }
        }
        changes.report();
    }

    private static void setAndExpire(Call call) {
        SetOptions options = new SetOptions(call);
        List<Bytes> pairs = FieldChanges.fieldsAt(call, options.end, 2);
        Cell cell = call.write(1);
        HashValue hash = cell.hash();
        boolean allowed = options.keyExists == null || options.keyExists == cell.exists();
        for (int i = 0; allowed && options.fieldsExist != null && i < pairs.size(); i += 2) {
            allowed = options.fieldsExist == hash.contains(pairs.get(i));
        }
        call.reply().integer(allowed);
        if (!allowed) {
            return;
        }
        for (int i = 0; i < pairs.size(); i += 2) {
            if (options.keepsDeadlines) {
                hash.update(pairs.get(i), pairs.get(i + 1));
            } else {
                hash.put(pairs.get(i), pairs.get(i + 1));
            }
        }
        call.changed(cell, KeyEvent.HSET, pairs.size() / 2);
        FieldChanges.replicateValues(call, cell, pairs);
        FieldChanges changes = new FieldChanges(call, cell);
        for (int i = 0; options.deadlineMs != ValueSlot.NO_DEADLINE && i < pairs.size(); i += 2) {
            changes.expire(pairs.get(i), options.deadlineMs);
        }
        changes.report();
    }

    /** Those of HSETEX. A condition that was not given is null. */
    private static final class SetOptions {
        @Nullable
        Boolean keyExists;

        @Nullable
        Boolean fieldsExist;

        boolean keepsDeadlines;
        long deadlineMs = ValueSlot.NO_DEADLINE;
        int end = 2;

        SetOptions(Call call) {
            for (; end < call.count() && !call.arg(end).is("fields"); end++) {
                Bytes word = call.arg(end);
                TimeUnitOption unit = TimeUnitOption.named(word);
                boolean undecided = !keepsDeadlines && deadlineMs == ValueSlot.NO_DEADLINE;
                if ((word.is("nx") || word.is("xx")) && keyExists == null) {
                    keyExists = word.is("xx");
                } else if ((word.is("fnx") || word.is("fxx")) && fieldsExist == null) {
                    fieldsExist = word.is("fxx");
                } else if (word.is("keepttl") && undecided) {
                    keepsDeadlines = true;
                } else if (unit != null && undecided && end + 1 < call.count()) {
                    deadlineMs = FieldChanges.deadlineAt(call, ++end, unit);
                } else if ((unit != null || word.is("keepttl")) && !undecided) {
                    throw CommandError.of("Only one of EX, PX, EXAT, PXAT or KEEPTTL arguments can be specified");
                } else {
                    throw CommandError.syntax();
                }
            }
        }
    }
}
