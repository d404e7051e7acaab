package io.russet.server.commands.stream;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.command.Call;
import io.russet.server.command.CommandError;
import java.util.List;

/** The options of XREAD and XREADGROUP. */
final class ReadOptions {
    long timeoutMs = Call.NO_WAIT;
    long limit = Long.MAX_VALUE;
    boolean acknowledged;

    /** The index of the group's name, which the consumer's follows; or 0. */
    int group;

    int firstKey;
    int streams;

    ReadOptions(Call call, boolean inGroup) {
        for (int i = 1; firstKey == 0; i++) {
            if (call.isOption(i, "block", 1)) {
                if (call.isInScript()) {
                    throw CommandError.of(call.arg(0) + " command is not allowed with BLOCK option from scripts");
                }
                timeoutMs = call.wholeTimeoutMsAt(++i);
            } else if (call.isOption(i, "count", 1)) {
                long count = call.longAt(++i);
                limit = count > 0 ? count : Long.MAX_VALUE;
            } else if (call.isOption(i, "streams", 1)) {
                firstKey = i + 1;
            } else if (call.isOption(i, "group", 2)) {
                requireGroup(inGroup, "GROUP");
                group = i + 1;
                i += 2;
            } else if (call.isOption(i, "noack", 0)) {
                requireGroup(inGroup, "NOACK");
                acknowledged = true;
            } else {
                throw CommandError.syntax();
            }
        }
        if ((call.count() - firstKey) % 2 != 0) {
            throw CommandError.of(
                    "Unbalanced '" + call.command().fullName() + "' list of streams: for each stream key an ID or '"
                            + (inGroup ? '>' : '$') + "' must be specified.");
        }
        if (inGroup && group == 0) {
            throw CommandError.of("Missing GROUP option for XREADGROUP");
        }
        streams = (call.count() - firstKey) / 2;
    }

    /** The index of the first key in a request that has not been checked, or 0. A group may be named like the keyword. */
    static int firstKey(List<Bytes> request) {
        for (int i = 1; i < request.size(); i++) {
            Bytes word = request.get(i);
            if (word.is("streams")) {
                return i + 1;
            }
            i += word.is("group") ? 2 : word.is("count") || word.is("block") ? 1 : 0;
        }
        return 0;
    }

    private static void requireGroup(boolean inGroup, String option) {
        if (!inGroup) {
            throw CommandError.of(
                    "The " + option + " option is only supported by XREADGROUP. You called XREAD instead.");
        }
    }
}
