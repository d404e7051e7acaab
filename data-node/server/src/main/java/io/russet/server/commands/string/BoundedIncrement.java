package io.russet.server.commands.string;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.ExtendedFloat;
import io.russet.server.command.Call;
import io.russet.server.command.CommandError;
import io.russet.server.command.Request;
import io.russet.server.commands.common.Increments;
import io.russet.server.commands.common.KeyChanges;
import io.russet.server.commands.common.TimeUnitOption;
import io.russet.server.pubsub.KeyEvent;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.value.ValueSlot;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** INCREX: an increment within bounds, and a deadline, in one step. It travels as a SET of the result. */
final class BoundedIncrement {
    private static final BigDecimal MIN_INTEGER = BigDecimal.valueOf(Long.MIN_VALUE);
    private static final BigDecimal MAX_INTEGER = BigDecimal.valueOf(Long.MAX_VALUE);

    private final Call call;
    private final Map<String, Integer> given = new HashMap<>();
    private @Nullable TimeUnitOption unit;

    private BoundedIncrement(Call call) {
        this.call = call;
        for (int i = 2; i < call.count(); i++) {
            String word = Request.shortExcerpt(call.arg(i)).toLowerCase(Locale.ROOT);
            TimeUnitOption named = TimeUnitOption.named(call.arg(i));
            boolean hasValue = named != null
                    || Set.of("byint", "byfloat", "lbound", "ubound").contains(word);
            boolean known = hasValue
                    ? i + 1 < call.count()
                    : Set.of("saturate", "persist", "enx").contains(word);
            if (!known || given.put(named == null ? word : "deadline", hasValue ? ++i : i) != null) {
                throw CommandError.syntax();
            }
            unit = named == null ? unit : named;
        }
        if ((has("byint") && has("byfloat")) || (has("persist") && unit != null)) {
            throw CommandError.syntax();
        }
        if (has("enx") && unit == null) {
            throw CommandError.of("ENX needs one of EX, PX, EXAT and PXAT");
        }
    }

    static void run(Call call) {
        new BoundedIncrement(call).run();
    }

    private void run() {
        long wantedDeadlineMs = unit == null ? ValueSlot.NO_DEADLINE : unit.positiveDeadlineAt(call, index("deadline"));
        BigDecimal low = has("lbound") ? number(call.arg(index("lbound"))) : has("byfloat") ? null : MIN_INTEGER;
        BigDecimal high = has("ubound") ? number(call.arg(index("ubound"))) : has("byfloat") ? null : MAX_INTEGER;
        if (low != null && high != null && low.compareTo(high) > 0) {
            throw CommandError.of("LBOUND can't be greater than UBOUND");
        }
        Cell cell = call.write(1);
        Bytes oldText = cell.exists() ? cell.string().bytes() : Bytes.latin1("0");
        BigDecimal old = number(oldText);
        BigDecimal sum = has("byfloat")
                ? new BigDecimal(Increments.add(real(oldText), real(call.arg(index("byfloat"))))
                        .toString())
                : old.add(has("byint") ? number(call.arg(index("byint"))) : BigDecimal.ONE);
        BigDecimal bounded =
                low != null && sum.compareTo(low) < 0 ? low : high != null && sum.compareTo(high) > 0 ? high : sum;
        boolean applies = has("saturate") || bounded.compareTo(sum) == 0;
        BigDecimal result = applies ? bounded : old;
        BigDecimal step = result.subtract(old);
        if (!has("byfloat") && step.toBigInteger().bitLength() >= Long.SIZE) {
            throw CommandError.of("increment or decrement would overflow");
        }
        if (applies) {
            store(cell, text(result), wantedDeadlineMs);
        }
        call.reply().array(2);
        for (BigDecimal number : List.of(result, step)) {
            if (has("byfloat")) {
                call.reply().real(text(number));
            } else {
                call.reply().integer(number.longValueExact());
            }
        }
    }

    private void store(Cell cell, Bytes text, long wantedDeadlineMs) {
        cell.string().set(text, cell.deadlineMs());
        call.changed(cell, has("byfloat") ? KeyEvent.INCRBYFLOAT : KeyEvent.INCRBY);
        call.replicateAs("SET", cell.key(), text, Bytes.latin1("KEEPTTL"));
        if (has("persist")) {
            KeyChanges.persist(call, cell);
        } else if (unit != null && (!has("enx") || cell.deadlineMs() == ValueSlot.NO_DEADLINE)) {
            KeyChanges.expireAt(call, cell, wantedDeadlineMs);
        }
    }

    private BigDecimal number(Bytes text) {
        return has("byfloat")
                ? new BigDecimal(Increments.add(real(text), ExtendedFloat.ZERO).toString())
                : BigDecimal.valueOf(Request.integer(text, CommandError.NOT_AN_INTEGER));
    }

    private boolean has(String option) {
        return given.containsKey(option);
    }

    private int index(String option) {
        return Objects.requireNonNull(given.get(option));
    }

    private static ExtendedFloat real(Bytes text) {
        return Request.extendedFloat(text, CommandError.NOT_A_FLOAT);
    }

    private static Bytes text(BigDecimal number) {
        return Bytes.latin1(number.stripTrailingZeros().toPlainString());
    }
}
