package io.russet.server.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.russet.protocol.config.ConfigException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/** Holds every directive to answers recorded from Redis 7.2.6. */
class CatalogTest {
    private final Config config = Config.load(List.of());

    @ParameterizedTest
    @CsvFileSource(resources = "redis-7.2-directives.csv", delimiter = '|')
    void defaultRangeAndMutabilityAreThoseOfRedis(String name, String defaultValue, String outcome) {
        assertThat(config.matching(List.of(name))).containsExactly(entry(name, defaultValue));
        assertThat(outcomeOfSetting(name, "-9999999999")).isEqualTo(outcome);
    }

    @ParameterizedTest
    @CsvFileSource(resources = "redis-7.2-values.csv", delimiter = '|')
    void valuesAreReadAndShownAsByRedis(String name, String value, String outcome) {
        assertThat(outcomeOfSetting(name, value)).isEqualTo(outcome);
    }

    @Test
    void everyValueThatIsShownCanBeSetAgain() {
        Map<String, String> shown = config.matching(List.of("*"));
        shown.forEach((name, value) -> {
            if (!Catalog.findAtRuntime(name).isImmutable()) {
                config.set(List.of(name, value), true);
            }
        });
        assertThat(config.matching(List.of("*"))).isEqualTo(shown);
    }

    /** The new value, or the reason in the error. */
    private String outcomeOfSetting(String name, String value) {
        try {
            config.set(List.of(name, value), false);
            return config.matching(List.of(name)).get(name);
        } catch (ConfigException e) {
            return e.getMessage().replace("CONFIG SET failed (possibly related to argument '" + name + "') - ", "");
        }
    }
}
