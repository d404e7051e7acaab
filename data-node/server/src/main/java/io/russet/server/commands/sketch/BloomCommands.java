package io.russet.server.commands.sketch;

import static io.russet.server.command.KeyUse.INSERT;
import static io.russet.server.command.KeyUse.READ;
import static io.russet.server.command.KeyUse.READ_UPDATE;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.resp.ReplyWriter;
import io.russet.server.command.Call;
import io.russet.server.command.Category;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declarations;
import io.russet.server.commands.common.StringLimit;
import io.russet.server.pubsub.KeyEvent;
import io.russet.storage.keyspace.Cell;
import java.util.List;
import java.util.stream.Stream;

/** Bloom filters, with the names and replies that clients of RedisBloom expect. */
public final class BloomCommands {
    private static final long MAX_CAPACITY = 1 << 30;
    private static final long MAX_EXPANSION = 32_768;

    private final StringLimit limit;

    public BloomCommands(StringLimit limit) {
        this.limit = limit;
    }

    private record Figure(String option, String label, long value) {}

    public void declare(CommandTable table) {
        Declarations filters = table.group(Category.BLOOM);
        filters.command("bf.reserve", -4, INSERT.at(1)).grows().runs(this::reserve);
        filters.command("bf.add", 3, READ_UPDATE.at(1))
                .grows()
                .fast()
                .runs(call -> add(call, BloomFilter.Settings.USUAL, 2, false));
        filters.command("bf.madd", -3, READ_UPDATE.at(1))
                .grows()
                .fast()
                .runs(call -> add(call, BloomFilter.Settings.USUAL, 2, true));
        filters.command("bf.insert", -4, READ_UPDATE.at(1)).grows().runs(this::insert);
        filters.command("bf.exists", 3, READ.at(1))
                .fast()
                .runs(call -> call.reply().bool(open(call).contains(call.arg(2))));
        filters.command("bf.mexists", -3, READ.at(1)).fast().runs(this::containsEach);
        filters.command("bf.card", 2, READ.at(1))
                .fast()
                .runs(call -> call.reply().integer(open(call).items()));
        filters.command("bf.info", -2, READ.at(1)).fast().runs(this::describe);
    }

    private void reserve(Call call) {
        Options options = new Options(call, 4, false);
        BloomFilter.Settings settings =
                new BloomFilter.Settings(errorRateAt(call, 2), capacityAt(call, 3), options.expansion());
        Cell cell = call.write(1);
        BloomFilter filter = new BloomFilter(call, cell, limit);
        if (cell.exists()) {
            throw CommandError.of("item exists");
        }
        filter.create(settings);
        call.changed(cell, KeyEvent.SETBIT);
        call.reply().ok();
    }

    private void insert(Call call) {
        Options options = new Options(call, 2, true);
        if (options.end + 1 >= call.count()) {
            throw CommandError.arity(call.command());
        }
        if (options.needsFilter && !call.write(1).exists()) {
            throw CommandError.of("not found");
        }
        add(
                call,
                new BloomFilter.Settings(options.errorRate, options.capacity, options.expansion()),
                options.end + 1,
                true);
    }

    /** Among many items, one that finds the filter full gets an error in its place. */
    private void add(Call call, BloomFilter.Settings ifAbsent, int firstItem, boolean many) {
        Cell cell = call.write(1);
        BloomFilter filter = new BloomFilter(call, cell, limit);
        if (!cell.exists()) {
            filter.create(ifAbsent);
        }
        if (many) {
            call.reply().array(call.count() - firstItem);
        }
        long added = 0;
        for (Bytes item : call.argsFrom(firstItem)) {
            try {
                boolean isNew = filter.add(item);
                added += isNew ? 1 : 0;
                call.reply().bool(isNew);
            } catch (CommandError full) {
                if (!many) {
                    throw full;
                }
                call.reply().error(full.text());
            }
        }
        filter.replicate();
        call.changed(cell, KeyEvent.SETBIT, added);
    }

    private void containsEach(Call call) {
        BloomFilter filter = open(call);
        call.reply().array(call.count() - 2L);
        call.argsFrom(2).forEach(item -> call.reply().bool(filter.contains(item)));
    }

    private void describe(Call call) {
        if (call.count() > 3) {
            throw CommandError.arity(call.command());
        }
        Cell cell = call.read(1);
        BloomFilter filter = new BloomFilter(call, cell, limit);
        if (!cell.exists()) {
            throw CommandError.of("not found");
        }
        List<Figure> figures = Stream.of(
                        new Figure("capacity", "Capacity", filter.capacity()),
                        new Figure("size", "Size", cell.memoryBytes(0)),
                        new Figure("filters", "Number of filters", filter.layerCount()),
                        new Figure("items", "Number of items inserted", filter.items()),
                        new Figure("expansion", "Expansion rate", filter.expansion()))
                .filter(figure -> call.count() == 2 || call.arg(2).is(figure.option))
                .toList();
        if (figures.isEmpty()) {
            throw CommandError.of("Invalid information value");
        }
        ReplyWriter reply = call.reply();
        boolean labelled = call.count() == 2 || reply.isResp3();
        if (labelled) {
            reply.map(figures.size());
        } else {
            reply.array(1);
        }
        for (Figure figure : figures) {
            if (labelled) {
                reply.status(figure.label);
            }
            if (figure.option.equals("expansion") && figure.value == 0) {
                reply.nil();
            } else {
                reply.integer(figure.value);
            }
        }
    }

    private BloomFilter open(Call call) {
        return new BloomFilter(call, call.read(1), limit);
    }

    private static double errorRateAt(Call call, int index) {
        double rate = call.doubleAt(index, "bad error rate");
        if (rate <= 0 || rate >= 1) {
            throw CommandError.of("error rate must be in the range (0.000000, 1.000000)");
        }
        return rate;
    }

    private static long capacityAt(Call call, int index) {
        return within(call.longAt(index, "bad capacity"), 1, MAX_CAPACITY, "capacity");
    }

    private static long within(long value, long min, long max, String name) {
        if (value < min || value > max) {
            throw CommandError.of(name + " must be in the range [" + min + ", " + max + "]");
        }
        return value;
    }

    /** Those of BF.RESERVE, or of BF.INSERT up to {@code ITEMS}. */
    private static final class Options {
        double errorRate = BloomFilter.Settings.USUAL.errorRate();
        long capacity = BloomFilter.Settings.USUAL.capacity();
        boolean needsFilter;
        int end;
        private long expansion = -1;
        private boolean fixed;

        Options(Call call, int from, boolean inserts) {
            for (end = from; end < call.count() && !(inserts && call.arg(end).is("items")); end++) {
                if (call.isOption(end, "expansion", 1)) {
                    expansion = within(call.longAt(++end, "bad expansion"), 0, MAX_EXPANSION, "expansion");
                } else if (call.arg(end).is("nonscaling")) {
                    fixed = true;
                } else if (inserts && call.isOption(end, "error", 1)) {
                    errorRate = errorRateAt(call, ++end);
                } else if (inserts && call.isOption(end, "capacity", 1)) {
                    capacity = capacityAt(call, ++end);
                } else if (inserts && call.arg(end).is("nocreate")) {
                    needsFilter = true;
                } else {
                    throw CommandError.syntax();
                }
            }
        }

        long expansion() {
            if (fixed && expansion > 0) {
                throw CommandError.of("Nonscaling filters cannot expand");
            }
            return fixed ? 0 : expansion < 0 ? BloomFilter.Settings.USUAL.expansion() : expansion;
        }
    }
}
