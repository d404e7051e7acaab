package io.russet.server.commands.key;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.client.Account;
import io.russet.server.command.Call;
import io.russet.server.command.CommandError;
import io.russet.server.command.RequestKeys;
import io.russet.server.commands.common.Span;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The options of SORT. */
final class SortOptions {
    final List<SortPattern> gets = new ArrayList<>();

    @Nullable
    SortPattern by;

    boolean descending;
    boolean alphabetical;

    /** Some BY pattern had no star, which asks for the collection's own order. */
    boolean unsorted;

    /** The index of the key to store in, or 0. */
    int storeIndex;

    private long offset;
    private long limit = -1;

    SortOptions(Call call, boolean mayStore) {
        for (int i = 2; i < call.count(); i++) {
            if (call.arg(i).is("asc") || call.arg(i).is("desc")) {
                descending = call.arg(i).is("desc");
            } else if (call.arg(i).is("alpha")) {
                alphabetical = true;
            } else if (call.isOption(i, "limit", 2)) {
                offset = call.longAt(++i);
                limit = call.longAt(++i);
            } else if (mayStore && call.isOption(i, "store", 1)) {
                storeIndex = ++i;
            } else if (call.isOption(i, "by", 1)) {
                by = new SortPattern(call.arg(++i));
                unsorted |= !by.hasStar();
                if (by.hasStar()) {
                    requireAllKeys(call, "BY");
                }
            } else if (call.isOption(i, "get", 1)) {
                requireAllKeys(call, "GET");
                gets.add(new SortPattern(call.arg(++i)));
            } else {
                throw CommandError.syntax();
            }
        }
    }

    /** A pattern can reach any key. */
    private static void requireAllKeys(Call call, String option) {
        call.refuseInCluster(option + " option of SORT denied in Cluster mode.");
        Account account = call.client().account;
        if (account != null
                && !account.user.allowsAll()
                && !account.user.readsAllKeysIn(RequestKeys.needs(call.command(), call.arguments()))) {
            throw CommandError.of(option + " option of SORT denied due to insufficient ACL permissions.");
        }
    }

    /** Finds the key after the last STORE without judging the other options, for routing. */
    static int findStore(List<Bytes> request) {
        int found = 0;
        for (int i = 2; i < request.size(); i++) {
            Bytes word = request.get(i);
            if (word.is("store") && i + 1 < request.size()) {
                found = i + 1;
            }
            i += word.is("limit") ? 2 : word.is("by") || word.is("get") ? 1 : 0;
        }
        return found;
    }

    Span window(long size) {
        long from = Math.min(Math.max(0, offset), size);
        return Span.between(from, limit < 0 ? size : from + Math.min(limit, size - from));
    }
}
