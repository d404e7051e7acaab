package io.russet.server.commands.set;

import static io.russet.server.command.KeyUse.DELETE;
import static io.russet.server.command.KeyUse.INSERT;
import static io.russet.server.command.KeyUse.INSPECT;
import static io.russet.server.command.KeyUse.READ;
import static io.russet.server.command.KeyUse.READ_DELETE;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.command.Call;
import io.russet.server.command.Category;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declarations;
import io.russet.server.command.Tip;
import io.russet.server.commands.common.MemberRemoval;
import io.russet.server.commands.common.RandomMembers;
import io.russet.server.commands.common.Replies;
import io.russet.server.commands.common.Scan;
import io.russet.server.pubsub.KeyEvent;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.set.SetValue;
import java.util.ArrayList;
import java.util.List;

/** Commands on the members of one set. */
public final class SetCommands {
    private static final int MAX_EFFECT_MEMBERS = 1024;

    private SetCommands() {}

    public static void declare(CommandTable table) {
        Declarations sets = table.group(Category.SET);
        sets.command("sadd", -3, INSERT.at(1)).grows().fast().runs(SetCommands::add);
        sets.command("srem", -3, DELETE.at(1)).fast().runs(call -> MemberRemoval.run(call, Cell::set, KeyEvent.SREM));
        sets.command("smove", 4, READ_DELETE.at(1), INSERT.at(2))
                .fast()
                .runs(call -> call.reply().integer(move(call)));
        sets.command("spop", -2, READ_DELETE.at(1))
                .fast()
                .tips(Tip.RANDOM_OUTPUT)
                .runs(SetCommands::pop);
        sets.command("scard", 2, INSPECT.at(1))
                .fast()
                .runs(call -> call.reply().integer(call.read(1).set().size()));
        sets.command("sismember", 3, INSPECT.at(1))
                .fast()
                .runs(call -> call.reply().integer(call.read(1).set().contains(call.arg(2))));
        sets.command("smismember", -3, READ.at(1)).fast().runs(SetCommands::containsEach);
        sets.command("smembers", 2, READ.at(1))
                .tips(Tip.RANDOM_ORDER)
                .runs(call -> replyWith(call, call.read(1).set()));
        sets.command("srandmember", -2, READ.at(1))
                .tips(Tip.RANDOM_OUTPUT)
                .runs(call -> RandomMembers.reply(call, Cell::set, null, set -> {}));
        sets.command("sscan", -3, READ.at(1)).tips(Tip.RANDOM_OUTPUT).runs(call -> Scan.members(call, Cell::set, null));
    }

    static void replyWith(Call call, SetValue set) {
        call.reply().set(set.size());
        set.forEach(Replies.eachBulk(call));
    }

    private static void add(Call call) {
        Cell cell = call.write(1);
        SetValue set = cell.set();
        set.expect(call.count() - 2, call.arg(2));
        long added = 0;
        for (int i = 2; i < call.count(); i++) {
            added += set.add(call.arg(i)) ? 1 : 0;
        }
        call.changed(cell, KeyEvent.SADD, added);
        call.reply().integer(added);
    }

    /** Adds before it removes, so the member is not lost if memory runs out. */
    private static boolean move(Call call) {
        Cell source = call.write(1);
        Cell target = call.write(2);
        if (!source.exists()) {
            return false;
        }
        SetValue giver = source.set();
        SetValue taker = target.set();
        boolean present = giver.contains(call.arg(3));
        if (present && !call.arg(1).equals(call.arg(2))) {
            boolean added = taker.add(call.arg(3));
            giver.remove(call.arg(3));
            call.changed(source, KeyEvent.SREM);
            if (added) {
                call.changed(target, KeyEvent.SADD);
            }
        }
        return present;
    }

    private static void containsEach(Call call) {
        SetValue set = call.read(1).set();
        call.reply().array(call.count() - 2L);
        for (int i = 2; i < call.count(); i++) {
            call.reply().integer(set.contains(call.arg(i)));
        }
    }

    private static void pop(Call call) {
        if (call.count() > 3) {
            throw CommandError.syntax();
        }
        boolean counted = call.count() == 3;
        long wanted = counted ? call.countAt(2) : 1;
        Cell cell = call.write(1);
        SetValue set = cell.set();
        if (counted && wanted >= set.size()) {
            replyWith(call, set);
            if (cell.exists()) {
                cell.delete();
                call.changed(cell, KeyEvent.SPOP);
                call.replicateAs(call.deletions().bySideEffect, cell.key());
            }
        } else if (counted) {
            call.reply().set(wanted);
            popSome(call, cell, wanted);
        } else if (cell.exists()) {
            popSome(call, cell, 1);
        } else {
            call.reply().nil();
        }
    }

    /** The members travel by name, as another node would draw others. */
    private static void popSome(Call call, Cell cell, long count) {
        SetValue set = cell.set();
        for (long left = count; left > 0; left -= MAX_EFFECT_MEMBERS) {
            List<Bytes> effect = new ArrayList<>(List.of(cell.key()));
            for (long i = Math.min(left, MAX_EFFECT_MEMBERS); i > 0; i--) {
                set.visitRandom(call.keyspace().random(), member -> effect.add(member.copy()));
                Bytes member = effect.get(effect.size() - 1);
                set.remove(member);
                call.reply().bulk(member);
            }
            call.replicateAs("SREM", effect.toArray(new Bytes[0]));
        }
        call.changed(cell, KeyEvent.SPOP, count);
    }
}
