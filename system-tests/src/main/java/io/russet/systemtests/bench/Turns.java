package io.russet.systemtests.bench;

import static io.russet.systemtests.bench.Figures.decimal;
import static io.russet.systemtests.bench.Figures.median;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.LongFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Rounds of one load on both servers. A shared machine's speed drifts, so only neighbouring rounds are compared. */
record Turns(List<Turn> turns) {
    /** The columns that {@link #compare} fills. */
    private static final List<String> COLUMNS = List.of("Russet", "Redis", "Ratio", "Range", "Target", "Met");

    record Turn(Round node, Round redis) {}

    /** Both servers get the same number of requests, so that their collections grow alike. */
    static Turns take(Options options, LongFunction<Round> node, LongFunction<Round> redis) {
        List<Turn> turns = new ArrayList<>();
        long requests = LoadGenerator.MIN_REQUESTS;
        for (int i = -options.warmUpRounds - 1; i < options.rounds; i++) {
            Turn turn = new Turn(node.apply(requests), redis.apply(requests));
            if (i < 0) {
                requests = LoadGenerator.requestsFor(options.roundSeconds, turn.redis);
            } else {
                turns.add(turn);
            }
        }
        return new Turns(turns);
    }

    /** A table whose rows begin with these columns, and go on with a comparison. */
    static Table table(String title, String method, String... columns) {
        return new Table(
                title,
                method,
                Stream.concat(Stream.of(columns), COLUMNS.stream()).toArray(String[]::new));
    }

    /** A row of such a table, for a figure of which more is better. */
    String[] compare(ToDoubleFunction<Round> figure, OptionalDouble target, String... labels) {
        ToDoubleFunction<Turn> ratio = turn -> figure.applyAsDouble(turn.node) / figure.applyAsDouble(turn.redis);
        DoubleSummaryStatistics range = turns.stream().mapToDouble(ratio).summaryStatistics();
        double median = median(turns, ratio);
        Stream<String> cells = Stream.of(
                decimal(ofNode(figure), 0),
                decimal(ofRedis(figure), 0),
                Figures.ratio(median),
                decimal(range.getMin(), 2) + "-" + decimal(range.getMax(), 2),
                target.isPresent() ? Figures.ratio(target.getAsDouble()) : "",
                target.isPresent() ? Figures.met(median >= target.getAsDouble()) : "");
        return Stream.concat(Stream.of(labels), cells).toArray(String[]::new);
    }

    double ofNode(ToDoubleFunction<Round> figure) {
        return median(turns, turn -> figure.applyAsDouble(turn.node));
    }

    double ofRedis(ToDoubleFunction<Round> figure) {
        return median(turns, turn -> figure.applyAsDouble(turn.redis));
    }

    /** In how many turns the node's figure was no higher than Redis's. */
    long countNoHigher(ToDoubleFunction<Round> figure) {
        return turns.stream()
                .filter(turn -> figure.applyAsDouble(turn.node) <= figure.applyAsDouble(turn.redis))
                .count();
    }
}
