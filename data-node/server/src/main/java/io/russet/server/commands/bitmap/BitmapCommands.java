package io.russet.server.commands.bitmap;

import static io.russet.server.command.KeyUse.OVERWRITE;
import static io.russet.server.command.KeyUse.READ;
import static io.russet.server.command.KeyUse.READ_UPDATE;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.command.Call;
import io.russet.server.command.Category;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declarations;
import io.russet.server.commands.common.KeyChanges;
import io.russet.server.commands.common.StringLimit;
import io.russet.server.pubsub.KeyEvent;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.string.StringValue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Setting, counting, finding and combining bits. */
public final class BitmapCommands {
    private static final int PIECE_BYTES = 64 * 1024;

    private final StringLimit limit;
    private final BitScanner scanner = new BitScanner();
    private final Bytes scratch = new Bytes();

    public BitmapCommands(StringLimit limit) {
        this.limit = limit;
    }

    /** Bits from {@code first} to {@code last}. There are none if those are in the wrong order. */
    private record Range(long first, long last) {
        static Range of(long start, long end, boolean inBits, int bytes) {
            long size = inBits ? (long) bytes * Byte.SIZE : bytes;
            long first = Math.min(size, Math.max(0, start < 0 ? start + size : start));
            long last = Math.min(size - 1, Math.max(0, end < 0 ? end + size : end));
            return inBits ? new Range(first, last) : new Range(first * Byte.SIZE, last * Byte.SIZE + 7);
        }

        boolean isEmpty() {
            return first > last;
        }
    }

    public void declare(CommandTable table) {
        Declarations bitmaps = table.group(Category.BITMAP);
        bitmaps.command("setbit", 4, READ_UPDATE.at(1)).grows().runs(this::set);
        bitmaps.command("getbit", 3, READ.at(1)).fast().runs(this::get);
        bitmaps.command("bitcount", -2, READ.at(1)).runs(this::count);
        bitmaps.command("bitpos", -3, READ.at(1)).runs(this::find);
        bitmaps.command("bitop", -4, OVERWRITE.at(2), READ.from(3)).grows().runs(BitmapCommands::combine);
    }

    private void get(Call call) {
        long offset = limit.bitOffset(call, call.arg(2), 1);
        call.reply().integer((call.read(1).string().byteAt(offset >>> 3) & mask(offset)) != 0);
    }

    private void set(Call call) {
        long offset = limit.bitOffset(call, call.arg(2), 1);
        long bit = call.longAt(3, "bit is not an integer or out of range");
        if (bit != 0 && bit != 1) {
            throw CommandError.of("bit is not an integer or out of range");
        }
        Cell cell = call.write(1);
        StringValue value = cell.string();
        int index = (int) (offset >>> 3);
        int old = value.byteAt(index);
        int updated = bit == 1 ? old | mask(offset) : old & ~mask(offset);
        if (updated != old || index >= value.length()) {
            scratch.reserve(1)[0] = (byte) updated;
            value.write(index, scratch);
            call.changed(cell, KeyEvent.SETBIT);
        }
        call.reply().integer((old & mask(offset)) != 0);
    }

    private void count(Call call) {
        Cell cell = call.read(1);
        StringValue value = cell.string();
        Range range = Range.of(0, -1, false, value.length());
        if (cell.exists() && call.count() != 2) {
            if (call.count() == 3 || call.count() > 5) {
                throw CommandError.syntax();
            }
            long start = call.longAt(2);
            long end = call.longAt(3);
            range = start < 0 && end < start
                    ? new Range(1, 0)
                    : Range.of(start, end, call.count() == 5 && call.choiceAt(4, "bit", "byte"), value.length());
        }
        call.reply().integer(range.isEmpty() ? 0 : scanner.count(value, range.first, range.last));
    }

    /** Unless an end is given, the string counts as followed by zeros. */
    private void find(Call call) {
        long bit = call.longAt(2);
        if (bit != 0 && bit != 1) {
            throw CommandError.of("The bit argument must be 1 or 0.");
        }
        Cell cell = call.read(1);
        StringValue value = cell.string();
        if (!cell.exists()) {
            call.reply().integer(-bit);
            return;
        }
        if (call.count() > 6) {
            throw CommandError.syntax();
        }
        long start = call.count() > 3 ? call.longAt(3) : 0;
        boolean inBits = call.count() == 6 && call.choiceAt(5, "bit", "byte");
        Range range = Range.of(start, call.count() > 4 ? call.longAt(4) : -1, inBits, value.length());
        long found = range.isEmpty() ? -1 : scanner.find(value, range.first, range.last, bit == 1);
        call.reply().integer(found < 0 && bit == 0 && call.count() <= 4 && !range.isEmpty() ? range.last + 1 : found);
    }

    private static void combine(Call call) {
        Operation operation = Arrays.stream(Operation.values())
                .filter(named -> call.arg(1).is(named.name().toLowerCase(Locale.ROOT)))
                .findFirst()
                .orElseThrow(CommandError::syntax);
        if (operation == Operation.NOT && call.count() != 4) {
            throw CommandError.of("BITOP NOT must be called with a single source key.");
        }
        List<StringValue> sources = new ArrayList<>();
        for (int i = 3; i < call.count(); i++) {
            sources.add(call.read(i).string());
        }
        int length = sources.stream().mapToInt(StringValue::length).max().orElseThrow();
        Cell result = call.keyspace().scratch();
        byte[] sum = new byte[Math.min(length, PIECE_BYTES)];
        byte[] next = new byte[sum.length];
        // From the end, so that the result is allocated once.
        for (int end = length; end > 0; end -= sum.length) {
            int at = Math.max(0, end - sum.length);
            sources.get(0).copyPadded(at, sum, sum.length);
            for (int i = operation == Operation.NOT ? 0 : 1; i < sources.size(); i++) {
                sources.get(i).copyPadded(at, next, next.length);
                operation.apply(sum, next);
            }
            result.string().write(at, Bytes.wrap(sum));
        }
        KeyChanges.store(call, 2, result, length, KeyEvent.SET);
    }

    private static int mask(long offset) {
        return 0x80 >>> (offset & 7);
    }

    private enum Operation {
        AND,
        OR,
        XOR,
        NOT;

        /** The test does not change within the loop, so the compiler lifts it out and works on whole vectors. */
        void apply(byte[] sum, byte[] next) {
            for (int i = 0; i < sum.length; i++) {
                sum[i] = (byte)
                        (this == AND
                                ? sum[i] & next[i]
                                : this == OR ? sum[i] | next[i] : this == XOR ? sum[i] ^ next[i] : ~next[i]);
            }
        }
    }
}
