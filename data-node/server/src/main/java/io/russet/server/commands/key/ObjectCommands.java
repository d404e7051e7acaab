package io.russet.server.commands.key;

import static io.russet.server.command.KeyUse.INSPECT;

import io.russet.server.command.Call;
import io.russet.server.command.Category;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declarations;
import io.russet.server.command.Tip;
import io.russet.storage.keyspace.AccessTracker;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.value.ValueSlot;
import java.util.function.BiConsumer;

/** How a key is stored and used. None of these counts as a use. */
public final class ObjectCommands {
    private static final int DEFAULT_SAMPLES = 5;
    private static final String POLICY_NOTE = " Please note that when switching between policies at runtime LRU and LFU"
            + " data will take some time to adjust.";

    private ObjectCommands() {}

    public static void declare(CommandTable table, Declarations memory) {
        Declarations object = table.group(Category.KEYSPACE).container("object");
        aboutKey(
                object,
                "encoding",
                "Names the structure that holds the value.",
                (call, cell) -> call.reply().bulk(cell.layout().encoding()));
        aboutKey(
                object,
                "refcount",
                "Counts the references to the value: 1, as none is shared.",
                (call, cell) -> call.reply().integer(1));
        aboutKey(object, "idletime", "Gives the seconds since the key was last used.", ObjectCommands::idleTime);
        aboutKey(
                object,
                "freq",
                "Gives the key's logarithmic count of uses, under an LFU policy.",
                ObjectCommands::frequency);
        memory.command("usage", -3, INSPECT.at(2))
                .help(
                        "<key> [SAMPLES <count>]",
                        "Gives the bytes of the key and its value. With 0 samples it is exact.")
                .runs(ObjectCommands::memoryUsage);
    }

    private static void aboutKey(Declarations object, String name, String purpose, BiConsumer<Call, Cell> answer) {
        object.command(name, 3, INSPECT.at(2))
                .tips(Tip.RANDOM_OUTPUT)
                .help("<key>", purpose)
                .runs(call -> {
                    Cell cell = call.db().inspect(call.arg(2));
                    if (cell.exists()) {
                        answer.accept(call, cell);
                    } else {
                        call.reply().nil();
                    }
                });
    }

    private static void idleTime(Call call, Cell cell) {
        AccessTracker access = call.keyspace().access();
        if (access.tracksFrequency) {
            throw CommandError.of("An LFU maxmemory policy is selected, idle time not tracked." + POLICY_NOTE);
        }
        call.reply().integer(access.idleSeconds(cell.access()));
    }

    private static void frequency(Call call, Cell cell) {
        AccessTracker access = call.keyspace().access();
        if (!access.tracksFrequency) {
            throw CommandError.of(
                    "An LFU maxmemory policy is not selected, access frequency not tracked." + POLICY_NOTE);
        }
        call.reply().integer(access.frequency(cell.access()));
    }

    private static void memoryUsage(Call call) {
        long samples = DEFAULT_SAMPLES;
        for (int i = 3; i < call.count(); i += 2) {
            samples = call.isOption(i, "samples", 1) ? call.longAt(i + 1) : -1;
            if (samples < 0) {
                throw CommandError.syntax();
            }
        }
        Cell cell = call.db().inspect(call.arg(2));
        if (cell.exists()) {
            int indexSlots = cell.deadlineMs() == ValueSlot.NO_DEADLINE ? 1 : 2;
            call.reply().integer(cell.memoryBytes(samples) + (long) indexSlots * Long.BYTES);
        } else {
            call.reply().nil();
        }
    }
}
