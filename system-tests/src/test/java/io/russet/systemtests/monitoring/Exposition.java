package io.russet.systemtests.monitoring;

import java.util.Map;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A page in Prometheus's text format.
 *
 * @param values by series, written with its labels in order and without the empty ones, which Prometheus drops
 * @param types by family
 */
record Exposition(Map<String, Double> values, Map<String, String> types) {
    private static final Pattern LABEL = Pattern.compile("\\w+=\"(\\\\.|[^\"\\\\])*\"");

    static Exposition parse(String page) {
        Exposition parsed = new Exposition(new TreeMap<>(), new TreeMap<>());
        for (String line : page.lines().toList()) {
            String[] words = line.split(" ", -1);
            if (line.startsWith("# TYPE ")) {
                parsed.types.put(words[2], words[3]);
            } else if (!line.startsWith("#")) {
                String labels = LABEL.matcher(line)
                        .results()
                        .map(MatchResult::group)
                        .filter(label -> !label.endsWith("=\"\""))
                        .sorted()
                        .collect(Collectors.joining(","));
                parsed.values.put(
                        nameOf(words[0]) + (labels.isEmpty() ? "" : "{" + labels + "}"),
                        Double.valueOf(words[words.length - 1]));
            }
        }
        return parsed;
    }

    static String nameOf(String series) {
        return series.split("\\{", -1)[0];
    }
}
