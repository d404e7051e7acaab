package io.russet.server.commands.common;

import io.russet.server.command.Call;
import io.russet.server.command.CommandError;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.member.MemberCollection;
import io.russet.storage.value.ElementVisitor;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** SRANDMEMBER, HRANDFIELD and ZRANDMEMBER. */
public final class RandomMembers {
    private RandomMembers() {}

    /** {@code option} is the keyword that asks for pairs, and {@code second} writes the other half of the visited one. */
    public static <T extends MemberCollection> void reply(
            Call call, Function<Cell, T> view, @Nullable String option, Consumer<T> second) {
        if (call.count() == 2) {
            T collection = view.apply(call.read(1));
            if (collection.size() == 0) {
                call.reply().nil();
            } else {
                collection.visitRandom(call.keyspace().random(), Replies.eachBulk(call));
            }
            return;
        }
        if (option == null && call.count() > 3) {
            throw CommandError.syntax();
        }
        long count = call.signedCountAt(2);
        boolean pairs = option != null && call.count() == 4 && call.arg(3).is(option);
        if (call.count() > 3 && !pairs) {
            throw CommandError.syntax();
        }
        if (pairs && Math.abs(count) > Long.MAX_VALUE / 2) {
            throw CommandError.of("value is out of range");
        }
        T collection = view.apply(call.read(1));
        long size = collection.size();
        long wanted = size == 0 ? 0 : count < 0 ? -count : Math.min(count, size);
        if (pairs) {
            call.reply().pairs(wanted);
        } else {
            call.reply().array(wanted);
        }
        ElementVisitor writer =
                pairs ? Replies.eachPair(call, () -> second.accept(collection)) : Replies.eachBulk(call);
        if (count > 0) {
            collection.visitDistinct(wanted, call.keyspace().random(), writer);
        }
        for (long i = 0; count < 0 && i < wanted && !call.isReplyUnwanted(); i++) {
            collection.visitRandom(call.keyspace().random(), writer);
        }
    }
}
