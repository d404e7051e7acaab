package io.russet.service.metrics;

import io.prometheus.metrics.model.snapshots.ClassicHistogramBuckets;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot.HistogramDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import io.prometheus.metrics.model.snapshots.SummarySnapshot;
import io.prometheus.metrics.model.snapshots.SummarySnapshot.SummaryDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.UnknownSnapshot;
import io.prometheus.metrics.model.snapshots.UnknownSnapshot.UnknownDataPointSnapshot;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;

/** The metric families of one scrape. Every name gains {@code russet_}, and a counter's gains {@code _total}. */
public final class Families {
    private final String prefix;
    private final MetricSnapshots.Builder families;

    /** The observations up to each bound and above the one before. The last count is of those above all bounds. */
    public record Distribution(List<Double> bounds, List<Long> counts, double sum) {}

    public Families() {
        this("russet_", MetricSnapshots.builder());
    }

    private Families(String prefix, MetricSnapshots.Builder families) {
        this.prefix = prefix;
        this.families = families;
    }

    /** Adds to the same scrape, with this in place of {@code russet_}. */
    public Families under(String otherPrefix) {
        return new Families(otherPrefix, families);
    }

    public void gauge(String name, String help, Number value) {
        new Rows<>(List.of(value), row -> Labels.EMPTY).gauge(name, help, Number::doubleValue);
    }

    public void flag(String name, String help, boolean value) {
        gauge(name, help, value ? 1 : 0);
    }

    public void counter(String name, String help, Number value) {
        new Rows<>(List.of(value), row -> Labels.EMPTY).counter(name, help, Number::doubleValue);
    }

    /** A count whose name must not gain {@code _total}. The formats allow that only without a type. */
    public void untyped(String name, String help, Number value) {
        new Rows<>(List.of(value), row -> Labels.EMPTY).untyped(name, help, Number::doubleValue);
    }

    /** Of rows with the same labels only the first is shown, as a second would fail the whole scrape. */
    public <T> Rows<T> labelled(List<T> rows, Function<T, Labels> labels) {
        Map<Labels, T> distinct = new LinkedHashMap<>();
        rows.forEach(row -> distinct.putIfAbsent(labels.apply(row), row));
        return new Rows<>(List.copyOf(distinct.values()), labels);
    }

    public <T> Rows<T> labelled(String label, List<T> rows, Function<T, String> labelValue) {
        return new Rows<>(rows, row -> Labels.of(label, labelValue.apply(row)));
    }

    public MetricSnapshots build() {
        return families.build();
    }

    /** Makes families that have one series for each row. */
    public final class Rows<T> {
        private final List<T> rows;
        private final Function<T, Labels> labels;

        private Rows(List<T> rows, Function<T, Labels> labels) {
            this.rows = rows;
            this.labels = labels;
        }

        public void gauge(String name, String help, ToDoubleFunction<T> value) {
            GaugeSnapshot.Builder family =
                    GaugeSnapshot.builder().name(prefix + name).help(help);
            for (T row : rows) {
                family.dataPoint(GaugeDataPointSnapshot.builder()
                        .labels(labels.apply(row))
                        .value(value.applyAsDouble(row))
                        .build());
            }
            families.metricSnapshot(family.build());
        }

        public void flag(String name, String help, Predicate<T> value) {
            gauge(name, help, row -> value.test(row) ? 1 : 0);
        }

        /** Has a series for each row and choice: 1 for the row's own choice, and 0 for the others. */
        public <E extends Enum<E>> void oneOf(
                String name, String help, String label, E[] choices, Function<T, E> value) {
            GaugeSnapshot.Builder family =
                    GaugeSnapshot.builder().name(prefix + name).help(help);
            for (T row : rows) {
                for (E choice : choices) {
                    family.dataPoint(GaugeDataPointSnapshot.builder()
                            .labels(labels.apply(row).add(label, choice.name().toLowerCase(Locale.ROOT)))
                            .value(value.apply(row) == choice ? 1 : 0)
                            .build());
                }
            }
            families.metricSnapshot(family.build());
        }

        public void summary(String name, String help, ToLongFunction<T> count, ToDoubleFunction<T> sum) {
            SummarySnapshot.Builder family =
                    SummarySnapshot.builder().name(prefix + name).help(help);
            for (T row : rows) {
                family.dataPoint(SummaryDataPointSnapshot.builder()
                        .labels(labels.apply(row))
                        .count(count.applyAsLong(row))
                        .sum(sum.applyAsDouble(row))
                        .build());
            }
            families.metricSnapshot(family.build());
        }

        public void histogram(String name, String help, Function<T, Distribution> value) {
            HistogramSnapshot.Builder family =
                    HistogramSnapshot.builder().name(prefix + name).help(help);
            for (T row : rows) {
                Distribution distribution = value.apply(row);
                List<Double> bounds = new ArrayList<>(distribution.bounds());
                bounds.add(Double.POSITIVE_INFINITY);
                family.dataPoint(HistogramDataPointSnapshot.builder()
                        .labels(labels.apply(row))
                        .classicHistogramBuckets(ClassicHistogramBuckets.of(bounds, distribution.counts()))
                        .sum(distribution.sum())
                        .build());
            }
            families.metricSnapshot(family.build());
        }

        public void untyped(String name, String help, ToDoubleFunction<T> value) {
            UnknownSnapshot.Builder family =
                    UnknownSnapshot.builder().name(prefix + name).help(help);
            for (T row : rows) {
                family.dataPoint(UnknownDataPointSnapshot.builder()
                        .labels(labels.apply(row))
                        .value(value.applyAsDouble(row))
                        .build());
            }
            families.metricSnapshot(family.build());
        }

        public void counter(String name, String help, ToDoubleFunction<T> value) {
            CounterSnapshot.Builder family =
                    CounterSnapshot.builder().name(prefix + name).help(help);
            for (T row : rows) {
                family.dataPoint(CounterDataPointSnapshot.builder()
                        .labels(labels.apply(row))
                        .value(value.applyAsDouble(row))
                        .build());
            }
            families.metricSnapshot(family.build());
        }
    }
}
