package io.russet.server.commands.sketch;

import static io.russet.server.command.KeyUse.INSERT;
import static io.russet.server.command.KeyUse.READ;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.Integers;
import io.russet.server.availability.Availability;
import io.russet.server.command.Call;
import io.russet.server.command.Category;
import io.russet.server.command.Command;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declarations;
import io.russet.server.command.Flag;
import io.russet.server.command.KeyUse;
import io.russet.server.command.Request;
import io.russet.server.config.Config;
import io.russet.server.config.KeyspaceDirectives;
import io.russet.server.pubsub.KeyEvent;
import io.russet.storage.keyspace.Cell;

/** Counting distinct elements, with a standard error of 0.81%. */
public final class HyperLogLogCommands {
    private static final int SELF_TEST_ELEMENTS = 100_000;

    /** Six standard errors. */
    private static final double SELF_TEST_TOLERANCE = 0.05;

    private final Config config;
    private final Availability availability;
    private final HyperLogLog counter = new HyperLogLog();

    public HyperLogLogCommands(Config config, Availability availability) {
        this.config = config;
        this.availability = availability;
    }

    public void declare(CommandTable table) {
        Declarations counters = table.group(Category.HYPERLOGLOG);
        counters.command("pfadd", -2, INSERT.at(1)).grows().fast().runs(this::add);
        counters.command("pfcount", -2, KeyUse.READ_REWRITE.from(1))
                .without(Flag.WRITE)
                .with(Flag.READONLY)
                .also(Command.Context.REPLICATED)
                .runs(this::count);
        counters.command("pfmerge", -2, KeyUse.READ_INSERT.at(1), READ.from(2))
                .grows()
                .runs(this::merge);
        counters.command("pfdebug", 3, KeyUse.READ_REWRITE.at(2))
                .grows()
                .with(Flag.ADMIN)
                .runs(this::debug);
        counters.command("pfselftest", 1).with(Flag.ADMIN).runs(this::selfTest);
    }

    private void add(Call call) {
        Cell cell = call.write(1);
        long changes = cell.exists() ? 0 : 1;
        counter.open(cell);
        long maxSparseBytes = maxSparseBytes();
        for (int i = 2; i < call.count(); i++) {
            long hash = Registers.hash(call.arg(i));
            changes += counter.raise(Registers.indexOf(hash), Registers.valueOf(hash), maxSparseBytes) ? 1 : 0;
        }
        if (changes > 0) {
            counter.save();
            call.changed(cell, KeyEvent.PFADD, changes);
        }
        call.reply().integer(changes > 0);
    }

    /** One counter keeps its estimate until it next changes. A replica leaves that to its primary. */
    private void count(Call call) {
        if (call.count() > 2) {
            Registers union = new Registers();
            for (int i = 1; i < call.count(); i++) {
                counter.open(call.read(i)).raiseAllOf(union);
            }
            call.reply().integer(union.estimate());
            return;
        }
        boolean keeps =
                !availability.isReplica() || call.client().principal().origin.isReplayed();
        long estimate = counter.open(keeps ? call.db().update(call.arg(1)) : call.read(1))
                .lastEstimate();
        if (estimate < 0) {
            estimate = counter.raiseAllOf(new Registers()).estimate();
            if (keeps) {
                counter.saveEstimate(estimate);
            }
        }
        call.reply().integer(estimate);
    }

    private void merge(Call call) {
        Registers union = new Registers();
        boolean dense = false;
        for (int i = 1; i < call.count(); i++) {
            counter.open(call.read(i)).raiseAllOf(union);
            dense |= counter.isDense();
        }
        Cell cell = call.write(1);
        counter.open(cell);
        for (int i = 0; !dense && i < Registers.COUNT; i++) {
            dense = union.get(i) > 0 && counter.raise(i, union.get(i), maxSparseBytes()) && counter.isDense();
        }
        if (dense) {
            counter.makeDense(union);
        }
        counter.save();
        call.changed(cell, KeyEvent.PFADD);
        call.reply().ok();
    }

    private void debug(Call call) {
        Cell cell = call.write(2);
        if (!cell.exists()) {
            throw CommandError.of("The specified key does not exist");
        }
        boolean wasSparse = !counter.open(cell).isDense();
        Bytes action = call.arg(1);
        if (action.is("encoding")) {
            call.reply().status(wasSparse ? "sparse" : "dense");
        } else if (action.is("decode") && !wasSparse) {
            throw CommandError.of("HLL encoding is not sparse");
        } else if (action.is("decode")) {
            call.reply().bulk(counter.describeSparse());
        } else if (action.is("todense")) {
            densify();
            call.reply().integer(wasSparse);
        } else if (action.is("getreg")) {
            Registers registers = densify();
            call.reply().array(Registers.COUNT);
            for (int i = 0; i < Registers.COUNT; i++) {
                call.reply().integer(registers.get(i));
            }
        } else {
            throw CommandError.of("Unknown PFDEBUG subcommand '" + Request.excerpt(action) + "'");
        }
    }

    private Registers densify() {
        Registers registers = counter.raiseAllOf(new Registers());
        if (!counter.isDense()) {
            counter.makeDense(registers);
        }
        return registers;
    }

    /** Fills a stored counter and plain registers alike. They must agree, and be near the truth, in both forms. */
    private void selfTest(Call call) {
        Registers plain = new Registers();
        counter.open(call.keyspace().scratch());
        long first = call.keyspace().random().nextInt();
        for (int added = 1, checkpoint = 100; added <= SELF_TEST_ELEMENTS; added++) {
            long hash = Registers.hash(Integers.format(first + added));
            plain.raise(Registers.indexOf(hash), Registers.valueOf(hash));
            counter.raise(Registers.indexOf(hash), Registers.valueOf(hash), maxSparseBytes());
            if (added == checkpoint) {
                checkpoint *= 10;
                if (!counter.raiseAllOf(new Registers()).toDense().equals(plain.toDense())
                        || Math.abs(plain.estimate() - added) > 1 + added * SELF_TEST_TOLERANCE) {
                    throw CommandError.coded(
                            "TESTFAILED",
                            "the estimate is " + plain.estimate() + " after " + added
                                    + " elements, or the forms disagree");
                }
            }
        }
        call.reply().ok();
    }

    private long maxSparseBytes() {
        return config.get(KeyspaceDirectives.HLL_SPARSE_MAX_BYTES);
    }
}
