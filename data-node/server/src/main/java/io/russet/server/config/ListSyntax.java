package io.russet.server.config;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.config.ConfigException;
import io.russet.protocol.number.Doubles;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** The directives whose value is a list. */
final class ListSyntax {
    private ListSyntax() {}

    static final class Addresses extends Syntax.OfList<String> {
        private static final int MAX_ADDRESSES = 16;

        @Override
        List<String> parseItems(List<String> words) {
            if (words.size() > MAX_ADDRESSES) {
                throw new ConfigException("Too many bind addresses specified.");
            }
            return words;
        }

        @Override
        String expected() {
            return "at most " + MAX_ADDRESSES + " addresses";
        }
    }

    /** Seconds and changes in turn. At start each line adds its pairs, and an empty one removes them all. */
    static final class SavePoints extends Syntax.OfList<Long> {
        private static final String INVALID = "Invalid save parameters";

        @Override
        List<Long> parseItems(List<String> words) {
            if (words.size() % 2 != 0) {
                throw new ConfigException(INVALID);
            }
            List<Long> numbers = new ArrayList<>();
            for (String word : words) {
                numbers.add(parseInteger(word, numbers.size() % 2 == 0 ? 1 : 0, Long.MAX_VALUE, INVALID));
            }
            return numbers;
        }

        @Override
        List<Long> parseLine(List<String> words, List<Long> current) {
            return words.equals(List.of("")) ? List.of() : joined(current, parseItems(words));
        }

        @Override
        String expected() {
            return "pairs of seconds and changes, such as 3600 1, or \"\"";
        }
    }

    /** A host and a port, or nothing for {@code no one}. */
    static final class Primary extends Syntax.OfList<String> {
        @Override
        List<String> parseItems(List<String> words) {
            if (words.size() != 2) {
                throw new ConfigException("wrong number of arguments");
            }
            if (words.get(0).equalsIgnoreCase("no") && words.get(1).equalsIgnoreCase("one")) {
                return List.of();
            }
            return List.of(words.get(0), Long.toString(parseInteger(words.get(1), 0, 65535, "Invalid master port")));
        }

        @Override
        String expected() {
            return "a host and a port, or: no one";
        }
    }

    static final class ShutdownOptions extends Syntax.OfList<String> {
        private static final List<String> OPTIONS = List.of("default", "save", "nosave", "now", "force");

        @Override
        List<String> parseItems(List<String> words) {
            Set<String> given = new HashSet<>();
            for (String word : words) {
                given.add(word.toLowerCase(Locale.ROOT));
            }
            if (given.isEmpty() || !OPTIONS.containsAll(given)) {
                throw ChoiceSyntax.notAmong(OPTIONS);
            }
            if (given.contains("save") && given.contains("nosave")) {
                throw new ConfigException("shutdown options SAVE and NOSAVE can't be used simultaneously");
            }
            if (given.size() > 1) {
                given.remove("default");
            }
            List<String> options = new ArrayList<>(OPTIONS);
            options.retainAll(given);
            return options;
        }

        @Override
        String expected() {
            return "default, or any of now, force and either save or nosave";
        }
    }

    static final class OomScores extends Syntax.OfList<Long> {
        private static final int LIMIT = 2000;

        @Override
        List<Long> parseItems(List<String> words) {
            if (words.size() != 3) {
                throw new ConfigException("wrong number of arguments");
            }
            List<Long> scores = new ArrayList<>();
            for (String word : words) {
                scores.add(parseInteger(
                        word, -LIMIT, LIMIT, "Invalid oom-score-adj-values, elements must be between -2000 and 2000."));
            }
            return scores;
        }

        @Override
        String expected() {
            return "three integers from -2000 to 2000";
        }
    }

    static final class Percentiles extends Syntax.OfList<Double> {
        private static final int SHOWN_PLACES = 6;

        @Override
        List<Double> parseItems(List<String> words) {
            List<Double> percentiles = new ArrayList<>();
            for (String word : words) {
                double percentile = Doubles.parse(Bytes.latin1(word));
                if (Double.isNaN(percentile)) {
                    throw new ConfigException("Invalid latency-tracking-info-percentiles parameters");
                }
                if (percentile < 0 || percentile > 100) {
                    throw new ConfigException(
                            "latency-tracking-info-percentiles parameters should sit between [0.0,100.0]");
                }
                percentiles.add(percentile);
            }
            return percentiles;
        }

        @Override
        String renderItem(Double percentile) {
            return new BigDecimal(percentile)
                    .setScale(SHOWN_PLACES, RoundingMode.HALF_EVEN)
                    .stripTrailingZeros()
                    .toPlainString();
        }

        @Override
        String expected() {
            return "numbers from 0 to 100, or \"\"";
        }
    }

    /** Keeps the words of each line of a directive that is given once for each user, command or module. */
    static final class Lines extends Syntax.OfList<List<String>> {
        @Override
        List<List<String>> parseItems(List<String> words) {
            if (words.isEmpty()) {
                throw new ConfigException("wrong number of arguments");
            }
            return List.of(List.copyOf(words));
        }

        @Override
        List<List<String>> parseLine(List<String> words, List<List<String>> current) {
            return joined(current, parseItems(words));
        }

        @Override
        String expected() {
            return "arguments after the name";
        }
    }

    private static <E> List<E> joined(List<E> first, List<E> second) {
        List<E> both = new ArrayList<>(first);
        both.addAll(second);
        return Collections.unmodifiableList(both);
    }
}
