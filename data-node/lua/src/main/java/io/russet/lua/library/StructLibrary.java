package io.russet.lua.library;

import io.russet.lua.value.Meter;
import io.russet.lua.value.Numbers;
import io.russet.lua.value.Table;
import io.russet.lua.value.Text;
import io.russet.lua.value.TextBuilder;
import io.russet.lua.vm.Args;
import io.russet.lua.vm.Native;
import io.russet.lua.vm.Values;
import java.util.ArrayList;
import java.util.List;

/** The table {@code struct}, which packs values as C lays them out. */
final class StructLibrary {
    private StructLibrary() {}

    static Table open(Meter meter) {
        return new Table(meter)
                .with("pack", new Native(StructLibrary::pack))
                .with("unpack", new Native(args -> args.meter().build(() -> unpack(args))))
                .with("size", new Native(StructLibrary::size));
    }

    private static Object pack(Args args) {
        TextBuilder result = args.newBuilder();
        int argument = 2;
        for (StructLayout field = new StructLayout(args); field.next(); ) {
            result.repeat(0, field.padding(result.length()));
            switch (field.letter) {
                case 'x' -> result.add(0);
                case 'c', 's' -> {
                    Text text = args.text(argument++);
                    args.check(text.length() >= field.size, argument, "string too short");
                    result.add(text.bytes(), 0, field.size == 0 ? text.length() : field.size)
                            .repeat(0, field.letter == 's' ? 1 : 0);
                }
                default -> result.addInteger(bitsOf(args.number(argument++), field), field.size, field.bigEndian);
            }
        }
        return result.build();
    }

    private static long bitsOf(double number, StructLayout field) {
        return switch (field.letter) {
            case 'f' -> Float.floatToRawIntBits((float) number);
            case 'd' -> Double.doubleToRawLongBits(number);
            default -> Numbers.toUnsignedLong(number);
        };
    }

    /** After the values comes the position that follows them. */
    private static Object unpack(Args args) {
        StructLayout field = new StructLayout(args);
        Text data = args.text(2);
        long at = args.longValue(3, 1) - 1;
        args.check(at != -1, 3, "offset must be 1 or greater");
        List<Object> values = new ArrayList<>();
        while (field.next()) {
            at += field.padding(at);
            long size = field.letter == 'c' && field.size == 0 ? takeLength(args, values) : field.size;
            args.check(at >= 0 && size >= 0 && size <= data.length() - at, 2, "data string too short");
            if (values.size() >= Args.MAX_RESULTS) {
                throw args.error("stack overflow (too many results)");
            }
            switch (field.letter) {
                case 'x' -> {}
                case 'c' -> values.add(args.meter().text(data.bytes(), (int) at, (int) (at + size)));
                case 's' -> {
                    int zero = findZero(args, data, (int) at);
                    values.add(args.meter().text(data.bytes(), (int) at, zero));
                    size = zero + 1 - at;
                }
                default -> values.add(numberAt(data, (int) at, field));
            }
            at += size;
        }
        values.add(at + 1.0);
        return values.toArray();
    }

    private static long takeLength(Args args, List<Object> values) {
        Double length = values.isEmpty() ? null : Values.toNumber(values.remove(values.size() - 1));
        if (length == null) {
            throw args.error("format 'c0' needs a previous size");
        }
        return Numbers.toLong(length);
    }

    private static int findZero(Args args, Text data, int from) {
        for (int at = from; at < data.length(); at++) {
            if (data.at(at) == 0) {
                return at;
            }
        }
        throw args.error("unfinished string in data");
    }

    private static double numberAt(Text data, int at, StructLayout field) {
        long bits = 0;
        for (int i = 0; i < field.size; i++) {
            bits = bits << Byte.SIZE | data.at(field.bigEndian ? at + i : at + field.size - 1 - i);
        }
        int unused = Math.max(0, Long.SIZE - Byte.SIZE * field.size);
        return switch (field.letter) {
            case 'f' -> Float.intBitsToFloat((int) bits);
            case 'd' -> Double.longBitsToDouble(bits);
            default -> field.isSigned() ? (double) (bits << unused >> unused) : Numbers.ofUnsigned(bits);
        };
    }

    private static Object size(Args args) {
        long size = 0;
        for (StructLayout field = new StructLayout(args); field.next(); ) {
            args.check(field.letter != 's', 1, "option 's' has no fixed size");
            args.check(field.letter != 'c' || field.size > 0, 1, "option 'c0' has no fixed size");
            size += field.padding(size) + (long) field.size;
        }
        return (double) size;
    }
}
