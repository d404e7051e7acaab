package io.russet.systemtests.monitoring;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A dashboard's file, read as Grafana does with "All" chosen for each variable. */
final class Dashboard {
    private static final Pattern LABEL_VALUES = Pattern.compile("label_values\\((.+), (\\w+)\\)");
    private static final Pattern VARIABLE = Pattern.compile("\\$(\\w+)");

    private final JsonNode json;

    Dashboard(Path file) {
        json = JsonMapper.shared().readTree(file);
    }

    /** By panel and letter. The variables get their values from Prometheus, and each must have some. */
    Map<String, String> queries(Prometheus prometheus) throws IOException, InterruptedException {
        Map<String, String> variables = new HashMap<>(Map.of("__rate_interval", "1m", "__range", "1h"));
        for (JsonNode variable : json.path("templating").path("list")) {
            Matcher query = LABEL_VALUES.matcher(variable.path("query").asString());
            if (query.matches()) {
                List<String> values =
                        prometheus.query(fill(query.group(1), variables)).findValuesAsString(query.group(2));
                assertThat(values).as(query.group()).isNotEmpty();
                variables.put(variable.path("name").asString(), String.join("|", values));
            }
        }
        Map<String, String> queries = new LinkedHashMap<>();
        for (JsonNode panel : json.path("panels")) {
            if (!panel.path("type").asString().equals("row")) {
                String name = panel.path("id") + " " + panel.path("title");
                assertThat(panel.path("targets")).as(name).isNotEmpty();
                for (JsonNode target : panel.path("targets")) {
                    queries.put(
                            name + " " + target.path("refId"),
                            fill(target.path("expr").asString(), variables));
                }
            }
        }
        return queries;
    }

    private static String fill(String query, Map<String, String> variables) {
        return VARIABLE.matcher(query)
                .replaceAll(use -> Objects.requireNonNull(variables.get(use.group(1)), use.group()));
    }
}
