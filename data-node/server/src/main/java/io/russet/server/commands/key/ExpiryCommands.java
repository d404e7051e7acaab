package io.russet.server.commands.key;

import static io.russet.server.command.KeyUse.READ;
import static io.russet.server.command.KeyUse.UPDATE;
import static io.russet.storage.value.ValueSlot.NO_DEADLINE;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.command.Call;
import io.russet.server.command.Category;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declarations;
import io.russet.server.command.Request;
import io.russet.server.command.Tip;
import io.russet.server.commands.common.KeyChanges;
import io.russet.server.commands.common.TimeUnitOption;
import io.russet.storage.keyspace.Cell;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;

/** Setting and reading deadlines. */
public final class ExpiryCommands {
    private static final int NO_KEY = -2;
    private static final int NO_EXPIRY = -1;

    private ExpiryCommands() {}

    /** When to set a deadline. A key without one counts as expiring infinitely late. */
    private record Condition(boolean ifNone, boolean ifAny, boolean ifLater, boolean ifEarlier) {
        static Condition parse(Call call) {
            Set<String> words = new HashSet<>();
            for (Bytes word : call.argsFrom(3)) {
                if (!word.is("nx") && !word.is("xx") && !word.is("gt") && !word.is("lt")) {
                    throw CommandError.of("Unsupported option " + Request.excerpt(word));
                }
                words.add(word.toString().toLowerCase(Locale.ROOT));
            }
            if (words.contains("nx") && words.size() > 1) {
                throw CommandError.of("NX and XX, GT or LT options at the same time are not compatible");
            }
            if (words.contains("gt") && words.contains("lt")) {
                throw CommandError.of("GT and LT options at the same time are not compatible");
            }
            return new Condition(
                    words.contains("nx"), words.contains("xx"), words.contains("gt"), words.contains("lt"));
        }

        boolean allows(long currentMs, long wantedMs) {
            if (currentMs == NO_DEADLINE) {
                return !ifAny && !ifLater;
            }
            return !ifNone && (!ifLater || wantedMs > currentMs) && (!ifEarlier || wantedMs < currentMs);
        }
    }

    public static void declare(CommandTable table) {
        Declarations keys = table.group(Category.KEYSPACE);
        keys.command("expire", -3, UPDATE.at(1)).fast().runs(call -> expire(call, TimeUnitOption.EX));
        keys.command("pexpire", -3, UPDATE.at(1)).fast().runs(call -> expire(call, TimeUnitOption.PX));
        keys.command("expireat", -3, UPDATE.at(1)).fast().runs(call -> expire(call, TimeUnitOption.EXAT));
        keys.command("pexpireat", -3, UPDATE.at(1)).fast().runs(call -> expire(call, TimeUnitOption.PXAT));
        keys.command("persist", 2, UPDATE.at(1))
                .fast()
                .runs(call -> call.reply().integer(KeyChanges.persist(call, call.write(1))));
        keys.command("ttl", 2, READ.at(1)).fast().tips(Tip.RANDOM_OUTPUT).runs(call -> report(call, TimeUnitOption.EX));
        keys.command("pttl", 2, READ.at(1))
                .fast()
                .tips(Tip.RANDOM_OUTPUT)
                .runs(call -> report(call, TimeUnitOption.PX));
        keys.command("expiretime", 2, READ.at(1)).fast().runs(call -> report(call, TimeUnitOption.EXAT));
        keys.command("pexpiretime", 2, READ.at(1)).fast().runs(call -> report(call, TimeUnitOption.PXAT));
    }

    private static void expire(Call call, TimeUnitOption unit) {
        Condition condition = call.count() > 3 ? Condition.parse(call) : null;
        long deadlineMs = unit.spread(call, call.arg(1), unit.deadlineAt(call, 2));
        Cell cell = call.write(1);
        boolean applies = cell.exists() && (condition == null || condition.allows(cell.deadlineMs(), deadlineMs));
        if (applies) {
            KeyChanges.expireAt(call, cell, deadlineMs);
        }
        call.reply().integer(applies);
    }

    private static void report(Call call, TimeUnitOption unit) {
        Cell cell = call.db().peek(call.arg(1));
        long deadlineMs = cell.deadlineMs();
        call.reply()
                .integer(
                        !cell.exists()
                                ? NO_KEY
                                : deadlineMs == NO_DEADLINE ? NO_EXPIRY : unit.express(deadlineMs, call.nowMs()));
    }
}
