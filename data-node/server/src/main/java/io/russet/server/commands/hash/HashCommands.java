package io.russet.server.commands.hash;

import static io.russet.server.command.KeyUse.DELETE;
import static io.russet.server.command.KeyUse.INSERT;
import static io.russet.server.command.KeyUse.INSPECT;
import static io.russet.server.command.KeyUse.READ;
import static io.russet.server.command.KeyUse.READ_UPDATE;
import static io.russet.server.command.KeyUse.UPDATE;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.ExtendedFloat;
import io.russet.protocol.number.Integers;
import io.russet.protocol.resp.ReplyWriter;
import io.russet.server.command.Call;
import io.russet.server.command.Category;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declarations;
import io.russet.server.command.Request;
import io.russet.server.command.Tip;
import io.russet.server.commands.common.Increments;
import io.russet.server.commands.common.MemberRemoval;
import io.russet.server.commands.common.RandomMembers;
import io.russet.server.commands.common.Scan;
import io.russet.server.pubsub.KeyEvent;
import io.russet.storage.hash.HashValue;
import io.russet.storage.keyspace.Cell;
import java.util.List;

/** Commands on hashes. */
public final class HashCommands {
    private HashCommands() {}

    public static void declare(CommandTable table) {
        Declarations hashes = table.group(Category.HASH);
        hashes.command("hset", -4, UPDATE.at(1))
                .grows()
                .fast()
                .runs(call -> call.reply().integer(putAll(call)));
        hashes.command("hmset", -4, UPDATE.at(1)).grows().fast().runs(HashCommands::putAllAndConfirm);
        hashes.command("hsetnx", 4, INSERT.at(1)).grows().fast().runs(HashCommands::putIfAbsent);
        hashes.command("hincrby", 4, READ_UPDATE.at(1)).grows().fast().runs(HashCommands::incrementBy);
        hashes.command("hincrbyfloat", 4, READ_UPDATE.at(1)).grows().fast().runs(HashCommands::incrementByFloat);
        hashes.command("hdel", -3, DELETE.at(1))
                .fast()
                .runs(call -> MemberRemoval.run(call, Cell::hash, KeyEvent.HDEL));
        hashes.command("hget", 3, READ.at(1))
                .fast()
                .runs(call -> call.reply().bulkOrNil(call.read(1).hash().get(call.arg(2))));
        hashes.command("hmget", -3, READ.at(1)).fast().runs(HashCommands::getMany);
        hashes.command("hexists", 3, INSPECT.at(1))
                .fast()
                .runs(call -> call.reply().integer(call.read(1).hash().contains(call.arg(2))));
        hashes.command("hlen", 2, INSPECT.at(1))
                .fast()
                .runs(call -> call.reply().integer(call.read(1).hash().size()));
        hashes.command("hstrlen", 3, INSPECT.at(1)).fast().runs(HashCommands::valueLength);
        hashes.command("hgetall", 2, READ.at(1)).tips(Tip.RANDOM_ORDER).runs(call -> list(call, true, true));
        hashes.command("hkeys", 2, READ.at(1)).tips(Tip.RANDOM_ORDER).runs(call -> list(call, true, false));
        hashes.command("hvals", 2, READ.at(1)).tips(Tip.RANDOM_ORDER).runs(call -> list(call, false, true));
        hashes.command("hrandfield", -2, READ.at(1)).tips(Tip.RANDOM_OUTPUT).runs(HashCommands::randomFields);
        hashes.command("hscan", -3, READ.at(1))
                .tips(Tip.RANDOM_OUTPUT)
                .runs(call -> Scan.members(call, Cell::hash, HashValue::visitedValue));
    }

    /** Returns the number of new fields. */
    private static long putAll(Call call) {
        if (call.count() % 2 != 0) {
            throw CommandError.arity(call.command());
        }
        Cell cell = call.write(1);
        HashValue hash = cell.hash();
        hash.expect(call.count() / 2 - 1);
        long added =
                call.count() == 4 ? (hash.put(call.arg(2), call.arg(3)) ? 1 : 0) : hash.putAll(call.arguments(), 2);
        call.changed(cell, KeyEvent.HSET, call.count() / 2 - 1L);
        return added;
    }

    private static void putAllAndConfirm(Call call) {
        putAll(call);
        call.reply().ok();
    }

    private static void putIfAbsent(Call call) {
        Cell cell = call.write(1);
        boolean absent = !cell.hash().contains(call.arg(2));
        if (absent) {
            cell.hash().put(call.arg(2), call.arg(3));
            call.changed(cell, KeyEvent.HSET);
        }
        call.reply().integer(absent);
    }

    private static void incrementBy(Call call) {
        long delta = call.longAt(3);
        Cell cell = call.write(1);
        Bytes old = cell.hash().get(call.arg(2));
        long sum = Increments.add(old == null ? 0 : Request.integer(old, "hash value is not an integer"), delta);
        cell.hash().update(call.arg(2), Integers.format(sum));
        call.changed(cell, KeyEvent.HINCRBY);
        call.reply().integer(sum);
    }

    private static void incrementByFloat(Call call) {
        ExtendedFloat delta = Request.extendedFloat(call.arg(3), CommandError.NOT_A_FLOAT);
        if (!delta.isFinite()) {
            throw CommandError.of("value is NaN or Infinity");
        }
        Cell cell = call.write(1);
        Bytes old = cell.hash().get(call.arg(2));
        Bytes sum = Increments.add(
                old == null ? ExtendedFloat.ZERO : Request.extendedFloat(old, "hash value is not a float"), delta);
        cell.hash().update(call.arg(2), sum);
        call.changed(cell, KeyEvent.HINCRBYFLOAT);
        FieldChanges.replicateValues(call, cell, List.of(call.arg(2), sum));
        call.reply().bulk(sum);
    }

    private static void getMany(Call call) {
        HashValue hash = call.read(1).hash();
        call.reply().array(call.count() - 2L);
        for (int i = 2; i < call.count(); i++) {
            call.reply().bulkOrNil(hash.get(call.arg(i)));
        }
    }

    private static void valueLength(Call call) {
        Bytes value = call.read(1).hash().get(call.arg(2));
        call.reply().integer(value == null ? 0 : value.length());
    }

    private static void list(Call call, boolean fields, boolean values) {
        HashValue hash = call.read(1).hash();
        ReplyWriter reply = call.reply();
        if (fields && values) {
            reply.map(hash.size());
        } else {
            reply.array(hash.size());
        }
        hash.forEach(field -> {
            if (fields) {
                reply.bulk(field);
            }
            if (values) {
                reply.bulk(hash.visitedValue());
            }
            return true;
        });
    }

    private static void randomFields(Call call) {
        RandomMembers.reply(call, Cell::hash, "withvalues", hash -> call.reply().bulk(hash.visitedValue()));
    }
}
