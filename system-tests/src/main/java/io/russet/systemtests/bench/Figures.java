package io.russet.systemtests.bench;

import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;

/** Summarises samples and prints figures, the same in every locale. */
final class Figures {
    private Figures() {}

    static <T> double median(List<T> samples, ToDoubleFunction<T> figure) {
        double[] sorted = samples.stream().mapToDouble(figure).sorted().toArray();
        return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }

    static String decimal(double value, int places) {
        return String.format(Locale.ROOT, "%,." + places + "f", value);
    }

    static String ratio(double value) {
        return decimal(value, 2) + "x";
    }

    static String met(boolean met) {
        return met ? "yes" : "**no**";
    }
}
