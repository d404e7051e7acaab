package io.russet.server.commands.stream;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.Integers;
import io.russet.server.command.CommandError;
import io.russet.server.command.Request;
import io.russet.storage.stream.StreamId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads ids from arguments. One without a sequence gets the one that the caller names. */
final class StreamIds {
    private static final int MAX_BYTES = 127;
    private static final long LAST_SEQUENCE = -1;

    private StreamIds() {}

    static CommandError invalid() {
        return CommandError.of("Invalid stream ID specified as stream command argument");
    }

    static StreamId exact(Bytes text) {
        return require(parse(text, 0));
    }

    static List<StreamId> exact(List<Bytes> texts) {
        return texts.stream().map(StreamIds::exact).toList();
    }

    /** Also takes {@code -} and {@code +}. */
    static StreamId bound(Bytes text, long missingSequence) {
        return text.is("-") ? StreamId.MIN : text.is("+") ? StreamId.MAX : require(parse(text, missingSequence));
    }

    /** The first id of a range. After a parenthesis it is left out. */
    static StreamId start(Bytes text) {
        if (!isOpen(text)) {
            return bound(text, 0);
        }
        StreamId id = exact(text.slice(1, text.length()));
        if (id.equals(StreamId.MAX)) {
            throw CommandError.of("invalid start ID for the interval");
        }
        return id.next();
    }

    static StreamId end(Bytes text) {
        if (!isOpen(text)) {
            return bound(text, LAST_SEQUENCE);
        }
        StreamId id = require(parse(text.slice(1, text.length()), LAST_SEQUENCE));
        if (id.equals(StreamId.MIN)) {
            throw CommandError.of("invalid end ID for the interval");
        }
        return id.previous();
    }

    static @Nullable StreamId parse(Bytes text, long missingSequence) {
        String spelling = text.length() > MAX_BYTES ? "" : Request.excerpt(text);
        int dash = spelling.indexOf('-');
        try {
            return dash < 0
                    ? new StreamId(unsigned(spelling), missingSequence)
                    : new StreamId(unsigned(spelling.substring(0, dash)), unsigned(spelling.substring(dash + 1)));
        } catch (NumberFormatException e) {
            return null;
        }
    }

    /** As C reads it: after any blanks, and with a minus sign only where Redis does not take it for a negative number. */
    private static long unsigned(String text) {
        String digits = text.stripLeading();
        boolean negated = digits.startsWith("-")
                && !digits.startsWith("-+")
                && Integers.parse(Bytes.latin1(text)) == Integers.INVALID;
        return negated ? -Long.parseUnsignedLong(digits.substring(1)) : Long.parseUnsignedLong(digits);
    }

    private static boolean isOpen(Bytes text) {
        return text.length() > 1 && text.at(0) == '(';
    }

    private static StreamId require(@Nullable StreamId id) {
        if (id == null) {
            throw invalid();
        }
        return id;
    }
}
