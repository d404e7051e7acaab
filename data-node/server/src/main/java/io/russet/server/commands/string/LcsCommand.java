package io.russet.server.commands.string;

import static io.russet.server.command.KeyUse.READ;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.resp.ReplyWriter;
import io.russet.server.command.Call;
import io.russet.server.command.Category;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.config.Config;
import io.russet.server.config.NetworkDirectives;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.value.ValueType;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** The longest common subsequence of two strings. */
public final class LcsCommand {
    private final Config config;

    public LcsCommand(Config config) {
        this.config = config;
    }

    /** A stretch that both strings have, by where it starts in each. */
    private record Match(int inFirst, int inSecond, int length) {}

    private record Options(boolean lengthOnly, boolean indexes, long minLength, boolean withLengths) {}

    public void declare(CommandTable table) {
        table.group(Category.STRING).command("lcs", -3, READ.range(1, 1, 1)).runs(this::run);
    }

    private void run(Call call) {
        Cell firstCell = call.read(1);
        Cell secondCell = call.read(2);
        if (!isText(firstCell) || !isText(secondCell)) {
            throw CommandError.of("The specified keys must contain string values");
        }
        Options options = parse(call);
        long pairs = (firstCell.string().length() + 1L) * (secondCell.string().length() + 1L);
        if (pairs > Math.min(Integer.MAX_VALUE, config.get(NetworkDirectives.PROTO_MAX_BULK_LEN) / Integer.BYTES)) {
            throw CommandError.of("Insufficient memory, transient memory for LCS exceeds proto-max-bulk-len");
        }
        Bytes first = firstCell.string().bytes();
        List<Match> matches = matches(first, secondCell.string().bytes());
        int length = matches.stream().mapToInt(Match::length).sum();
        if (options.indexes) {
            replyWithIndexes(call.reply(), matches, options, length);
        } else if (options.lengthOnly) {
            call.reply().integer(length);
        } else {
            byte[] common = new byte[length];
            for (Match match : matches) {
                length -= match.length;
                System.arraycopy(first.array(), first.offset() + match.inFirst, common, length, match.length);
            }
            call.reply().bulk(Bytes.wrap(common));
        }
    }

    private static boolean isText(Cell cell) {
        return !cell.exists() || cell.type() == ValueType.STRING;
    }

    private static Options parse(Call call) {
        boolean lengthOnly = false;
        boolean indexes = false;
        boolean withLengths = false;
        long minLength = 0;
        for (int i = 3; i < call.count(); i++) {
            if (call.arg(i).is("len")) {
                lengthOnly = true;
            } else if (call.arg(i).is("idx")) {
                indexes = true;
            } else if (call.arg(i).is("withmatchlen")) {
                withLengths = true;
            } else if (call.isOption(i, "minmatchlen", 1)) {
                minLength = call.longAt(++i);
            } else {
                throw CommandError.syntax();
            }
        }
        if (lengthOnly && indexes) {
            throw CommandError.of("If you want both the length and indexes, please just use IDX.");
        }
        return new Options(lengthOnly, indexes, minLength, withLengths);
    }

    /** The last match first. Only one row of lengths is kept, and one bit for each pair to find the way back. */
    private static List<Match> matches(Bytes first, Bytes second) {
        int width = second.length();
        BitSet dropsFirst = new BitSet(first.length() * width);
        int[] lengths = new int[width + 1];
        for (int i = 0; i < first.length(); i++) {
            int diagonal = 0;
            for (int j = 0; j < width; j++) {
                int above = lengths[j + 1];
                if (above > lengths[j]) {
                    dropsFirst.set(i * width + j);
                }
                lengths[j + 1] = first.at(i) == second.at(j) ? diagonal + 1 : Math.max(above, lengths[j]);
                diagonal = above;
            }
        }
        List<Match> matches = new ArrayList<>();
        int i = first.length() - 1;
        int j = width - 1;
        while (i >= 0 && j >= 0) {
            int run = 0;
            while (run <= Math.min(i, j) && first.at(i - run) == second.at(j - run)) {
                run++;
            }
            if (run > 0) {
                i -= run;
                j -= run;
                matches.add(new Match(i + 1, j + 1, run));
            } else if (dropsFirst.get(i * width + j)) {
                i--;
            } else {
                j--;
            }
        }
        return matches;
    }

    private static void replyWithIndexes(ReplyWriter reply, List<Match> matches, Options options, int length) {
        List<Match> shown = matches.stream()
                .filter(match -> match.length >= options.minLength)
                .toList();
        reply.map(2);
        reply.bulk("matches");
        reply.array(shown.size());
        for (Match match : shown) {
            reply.array(options.withLengths ? 3 : 2);
            for (long start : new long[] {match.inFirst, match.inSecond}) {
                reply.array(2);
                reply.integer(start);
                reply.integer(start + match.length - 1);
            }
            if (options.withLengths) {
                reply.integer(match.length);
            }
        }
        reply.bulk("len");
        reply.integer(length);
    }
}
