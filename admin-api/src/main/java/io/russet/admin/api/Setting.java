package io.russet.admin.api;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A directive or an ACL user, across the nodes.
 *
 * @param drift whether nodes disagree on it that should not
 * @param variants the commonest first; with hidden secrets, two may look alike
 */
record Setting(String name, boolean drift, List<Variant> variants) {
    /** {@code value} is null on nodes that lack it. */
    record Variant(@Nullable String value, List<String> nodes) {}

    /** All that one node has, by name. */
    record Report(String node, Map<String, String> values) {}

    /** {@code shown} takes a name and a value, and hides its secrets. {@code drifts} is asked only of those with several variants. */
    static List<Setting> compare(
            List<Report> reports, BinaryOperator<String> shown, BiPredicate<String, List<Variant>> drifts) {
        return reports.stream()
                .flatMap(report -> report.values.keySet().stream())
                .distinct()
                .sorted()
                .map(name -> {
                    Map<Optional<String>, List<String>> nodes = reports.stream()
                            .collect(Collectors.groupingBy(
                                    report -> Optional.ofNullable(report.values.get(name)),
                                    LinkedHashMap::new,
                                    Collectors.mapping(Report::node, Collectors.toList())));
                    List<Variant> variants = nodes.entrySet().stream()
                            .map(each -> new Variant(
                                    each.getKey()
                                            .map(value -> shown.apply(name, value))
                                            .orElse(null),
                                    each.getValue()))
                            .sorted(Comparator.comparingInt(variant -> -variant.nodes.size()))
                            .toList();
                    return new Setting(name, variants.size() > 1 && drifts.test(name, variants), variants);
                })
                .toList();
    }
}
