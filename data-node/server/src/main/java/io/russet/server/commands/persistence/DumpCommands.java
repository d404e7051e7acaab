package io.russet.server.commands.persistence;

import static io.russet.server.command.KeyUse.OVERWRITE;
import static io.russet.server.command.KeyUse.READ;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.Integers;
import io.russet.server.command.Call;
import io.russet.server.command.Category;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Flag;
import io.russet.server.command.Tip;
import io.russet.server.commands.common.KeyChanges;
import io.russet.server.config.Config;
import io.russet.server.config.PersistenceDirectives;
import io.russet.server.pubsub.KeyEvent;
import io.russet.server.rdb.KeyHeader;
import io.russet.server.rdb.Payload;
import io.russet.storage.keyspace.AccessTracker;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.value.ValueSlot;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** DUMP and RESTORE. */
public final class DumpCommands {
    private final Config config;
    private final Payload payloads;

    public DumpCommands(Config config, Payload payloads) {
        this.config = config;
        this.payloads = payloads;
    }

    public void declare(CommandTable table) {
        table.group(Category.KEYSPACE)
                .command("dump", 2, READ.at(1))
                .tips(Tip.RANDOM_OUTPUT)
                .runs(this::dump);
        table.group(Category.KEYSPACE, Category.DANGEROUS)
                .command("restore", -4, OVERWRITE.at(1))
                .grows()
                .runs(DumpCommands::restore);
        table.group(Category.KEYSPACE, Category.DANGEROUS)
                .command("restore-asking", -4, OVERWRITE.at(1))
                .grows()
                .with(Flag.ASKING)
                .runs(DumpCommands::restore);
    }

    private void dump(Call call) {
        Cell cell = call.read(1);
        call.reply()
                .bulkOrNil(
                        cell.exists() ? payloads.dump(cell, config.get(PersistenceDirectives.RDBCOMPRESSION)) : null);
    }

    private static void restore(Call call) {
        Options options = new Options(call);
        Cell target = call.write(1);
        if (target.exists() && !options.replaces) {
            throw CommandError.coded("BUSYKEY", "Target key name already exists.");
        }
        long ttlMs = call.longAt(2);
        if (ttlMs < 0) {
            throw CommandError.of("Invalid TTL value, must be >= 0");
        }
        Cell value = build(call);
        long deadlineMs = options.absolute ? ttlMs : call.nowMs() + Math.min(ttlMs, Long.MAX_VALUE - call.nowMs());
        if (ttlMs != 0 && call.keyspace().isOver(deadlineMs)) {
            KeyChanges.delete(call, target);
            call.replicateAs(call.deletions().bySideEffect, target.key());
        } else {
            options.header.deadlineMs = ttlMs == 0 ? ValueSlot.NO_DEADLINE : deadlineMs;
            target.delete();
            target.adopt(value, options.header.deadlineMs);
            options.header.applyTo(target, call.keyspace().access());
            call.changed(target, KeyEvent.RESTORE);
            if (ttlMs != 0 && !options.absolute && call.isReplicating()) {
                replicateWithDeadline(call, deadlineMs);
            }
        }
        call.reply().ok();
    }

    /** The value is built apart, so a payload that turns out damaged halfway changes nothing. */
    private static Cell build(Call call) {
        if (!Payload.isIntact(call.arg(3))) {
            throw CommandError.of("DUMP payload version or checksum are wrong");
        }
        Cell value = call.keyspace().scratch();
        try {
            String unsupported = Payload.restore(call.arg(3), value);
            if (unsupported != null) {
                throw CommandError.unsupported("Bad data format: the payload holds " + unsupported);
            }
        } catch (IOException e) {
            throw CommandError.of("Bad data format");
        }
        return value;
    }

    private static void replicateWithDeadline(Call call, long deadlineMs) {
        List<Bytes> arguments = new ArrayList<>(call.argsFrom(1));
        arguments.set(1, Integers.format(deadlineMs));
        arguments.add(Bytes.latin1("ABSTTL"));
        call.replicateAs("RESTORE", arguments.toArray(Bytes[]::new));
    }

    private static final class Options {
        final KeyHeader header = new KeyHeader();
        boolean replaces;
        boolean absolute;

        Options(Call call) {
            for (int i = 4; i < call.count(); i++) {
                if (call.arg(i).is("replace")) {
                    replaces = true;
                } else if (call.arg(i).is("absttl")) {
                    absolute = true;
                } else if (call.isOption(i, "idletime", 1) && header.frequency == KeyHeader.UNKNOWN) {
                    header.idleSeconds =
                            within(call.longAt(++i), Long.MAX_VALUE, "Invalid IDLETIME value, must be >= 0");
                } else if (call.isOption(i, "freq", 1) && header.idleSeconds == KeyHeader.UNKNOWN) {
                    header.frequency = (int) within(
                            call.longAt(++i),
                            AccessTracker.MAX_FREQUENCY,
                            "Invalid FREQ value, must be >= 0 and <= 255");
                } else {
                    throw CommandError.syntax();
                }
            }
        }

        private static long within(long value, long max, String error) {
            if (value < 0 || value > max) {
                throw CommandError.of(error);
            }
            return value;
        }
    }
}
