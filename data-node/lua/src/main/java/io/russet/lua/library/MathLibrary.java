package io.russet.lua.library;

import io.russet.lua.value.Meter;
import io.russet.lua.value.Table;
import io.russet.lua.vm.Args;
import io.russet.lua.vm.Native;
import io.russet.lua.vm.Operations;
import io.russet.lua.vm.Values;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

/** The table {@code math}. Its generator is POSIX's {@code lrand48}, so a seed gives the same numbers on any machine. */
public final class MathLibrary {
    private static final long MULTIPLIER = 0x5DEECE66DL;
    private static final long INCREMENT = 0xB;
    private static final long STATE_MASK = (1L << 48) - 1;
    private static final double RADIANS_PER_DEGREE = Math.PI / 180;

    private long state;

    public void seed(int seed) {
        state = Integer.toUnsignedLong(seed) << 16 | 0x330E;
    }

    Table open(Meter meter) {
        return new Table(meter)
                .with("abs", of(Math::abs))
                .with("acos", of(Math::acos))
                .with("asin", of(Math::asin))
                .with("atan", of(Math::atan))
                .with("atan2", ofTwo(Math::atan2))
                .with("ceil", of(Math::ceil))
                .with("cos", of(Math::cos))
                .with("cosh", of(Math::cosh))
                .with("deg", of(x -> x / RADIANS_PER_DEGREE))
                .with("exp", of(Math::exp))
                .with("floor", of(Math::floor))
                .with("fmod", ofTwo((x, y) -> x % y))
                .with("frexp", new Native(args -> fractionAndExponent(args.number(1))))
                .with("huge", Double.POSITIVE_INFINITY)
                .with("ldexp", new Native(args -> Math.scalb(args.number(1), args.intValue(2))))
                .with("log", of(Math::log))
                .with("log10", of(Math::log10))
                .with("max", ofAll((best, x) -> x > best ? x : best))
                .with("min", ofAll((best, x) -> x < best ? x : best))
                .with("mod", ofTwo((x, y) -> x % y))
                .with("modf", new Native(args -> wholeAndFraction(args.number(1))))
                .with("pi", Math.PI)
                .with("pow", ofTwo(Operations::power))
                .with("rad", of(x -> x * RADIANS_PER_DEGREE))
                .with("random", new Native(this::random))
                .with("randomseed", new Native(this::seed))
                .with("sin", of(Math::sin))
                .with("sinh", of(Math::sinh))
                .with("sqrt", of(Math::sqrt))
                .with("tan", of(Math::tan))
                .with("tanh", of(Math::tanh));
    }

    private Object seed(Args args) {
        seed(args.intValue(1));
        return Values.NONE;
    }

    private Object random(Args args) {
        state = (state * MULTIPLIER + INCREMENT) & STATE_MASK;
        double fraction = (double) ((state >>> 17) % Integer.MAX_VALUE) / Integer.MAX_VALUE;
        if (args.count() == 0) {
            return fraction;
        }
        if (args.count() > 2) {
            throw args.error("wrong number of arguments");
        }
        int low = args.count() == 1 ? 1 : args.intValue(1);
        int high = args.intValue(args.count());
        args.check(low <= high, args.count(), "interval is empty");
        return Math.floor(fraction * (high + 1.0 - low)) + low;
    }

    private static Object fractionAndExponent(double x) {
        if (x == 0 || !Double.isFinite(x)) {
            return Values.several(x, 0.0);
        }
        int lift = Math.abs(x) < Double.MIN_NORMAL ? Long.SIZE : 0;
        int exponent = Math.getExponent(Math.scalb(x, lift)) + 1 - lift;
        return Values.several(Math.scalb(x, -exponent), (double) exponent);
    }

    private static Object wholeAndFraction(double x) {
        double whole = x < 0 ? Math.ceil(x) : Math.floor(x);
        return Values.several(whole, Math.copySign(Double.isInfinite(x) ? 0 : x - whole, x));
    }

    private static Native of(DoubleUnaryOperator function) {
        return new Native(args -> function.applyAsDouble(args.number(1)));
    }

    private static Native ofTwo(DoubleBinaryOperator function) {
        return new Native(args -> function.applyAsDouble(args.number(1), args.number(2)));
    }

    private static Native ofAll(DoubleBinaryOperator choice) {
        return new Native(args -> {
            double best = args.number(1);
            for (int i = 2; i <= args.count(); i++) {
                best = choice.applyAsDouble(best, args.number(i));
            }
            return best;
        });
    }
}
