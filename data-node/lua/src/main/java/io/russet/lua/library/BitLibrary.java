package io.russet.lua.library;

import io.russet.lua.value.Meter;
import io.russet.lua.value.Table;
import io.russet.lua.value.Text;
import io.russet.lua.vm.Args;
import io.russet.lua.vm.Native;
import java.util.HexFormat;
import java.util.Locale;
import java.util.function.IntBinaryOperator;
import java.util.function.IntUnaryOperator;

/** The table {@code bit}, by the documentation of Lua BitOp: operations on signed 32-bit integers. */
final class BitLibrary {
    /** Adding it leaves a number's integer part, rounded, in the low bits of the sum. */
    private static final double ROUNDER = 0x1.8p52;

    private static final int HEX_DIGITS = 8;

    private BitLibrary() {}

    static Table open(Meter meter) {
        return new Table(meter)
                .with("tobit", of(x -> x))
                .with("bnot", of(x -> ~x))
                .with("bswap", of(Integer::reverseBytes))
                .with("band", ofAll((x, y) -> x & y))
                .with("bor", ofAll((x, y) -> x | y))
                .with("bxor", ofAll((x, y) -> x ^ y))
                .with("lshift", ofTwo((x, n) -> x << n))
                .with("rshift", ofTwo((x, n) -> x >>> n))
                .with("arshift", ofTwo((x, n) -> x >> n))
                .with("rol", ofTwo(Integer::rotateLeft))
                .with("ror", ofTwo(Integer::rotateRight))
                .with("tohex", new Native(BitLibrary::toHex));
    }

    private static Object toHex(Args args) {
        String digits = HexFormat.of().toHexDigits(bits(args, 1));
        long width = args.count() < 2 ? HEX_DIGITS : bits(args, 2);
        String shown = digits.substring(HEX_DIGITS - (int) Math.min(HEX_DIGITS, Math.abs(width)));
        return Text.of(width < 0 ? shown.toUpperCase(Locale.ROOT) : shown);
    }

    private static int bits(Args args, int index) {
        return (int) Double.doubleToRawLongBits(args.number(index) + ROUNDER);
    }

    private static Native of(IntUnaryOperator function) {
        return new Native(args -> (double) function.applyAsInt(bits(args, 1)));
    }

    private static Native ofTwo(IntBinaryOperator function) {
        return new Native(args -> (double) function.applyAsInt(bits(args, 1), bits(args, 2)));
    }

    private static Native ofAll(IntBinaryOperator function) {
        return new Native(args -> {
            int result = bits(args, 1);
            for (int i = args.count(); i > 1; i--) {
                result = function.applyAsInt(result, bits(args, i));
            }
            return (double) result;
        });
    }
}
