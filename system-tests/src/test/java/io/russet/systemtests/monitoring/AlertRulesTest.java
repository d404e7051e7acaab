package io.russet.systemtests.monitoring;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.systemtests.process.ChildProcess;
import io.russet.systemtests.support.Installed;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class AlertRulesTest {
    private static final Path TESTS =
            Prometheus.RULES.resolveSibling("rules.test.yaml").toAbsolutePath();

    @Test
    void passTheirUnitTests() {
        String promtool = Installed.program("promtool", "prometheus").toString();

        assertThat(ChildProcess.run(List.of(promtool, "test", "rules", TESTS.toString()), "", Duration.ofSeconds(120)))
                .contains("SUCCESS");
    }

    @Test
    void eachHasATestInWhichItFiresAndOneInWhichItIsQuiet() throws IOException {
        List<String> alerts = names(Prometheus.RULES, "- alert: (\\w+)");

        assertThat(alerts).isNotEmpty();
        assertThat(names(TESTS, "alertname: (\\w+)\\s+eval_time: \\w+\\s+exp_alerts:\\s+- "))
                .hasSameElementsAs(alerts);
        assertThat(names(TESTS, "alertname: (\\w+), eval_time: \\w+, exp_alerts: \\[]"))
                .hasSameElementsAs(alerts);
    }

    private static List<String> names(Path file, String pattern) throws IOException {
        return Pattern.compile(pattern)
                .matcher(Files.readString(file))
                .results()
                .map(match -> match.group(1))
                .toList();
    }
}
