package io.russet.protocol.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;

class CommandLineTest {
    @Test
    void theFileComesFirstAndEachNameTakesTheValuesAfterIt() {
        CommandLine commandLine =
                CommandLine.parse(List.of("redis.conf", "--PORT", "1", "--bind", "a", "-::1", "--hz '5'"));
        assertThat(commandLine.file()).contains("redis.conf");
        assertThat(commandLine.readsStandardInput()).isFalse();
        assertThat(options(commandLine)).containsExactly("port[1]", "bind[a, -::1]", "hz[5]");
    }

    @Test
    void aValueIsTakenAsItIs() {
        assertThat(options(CommandLine.parse(List.of("--requirepass", "--a \"b\né", "--logfile", ""))))
                .containsExactly("requirepass[--a \"b\nÃ©]", "logfile[]");
    }

    @Test
    void saveAloneMeansNoSavePoints() {
        assertThat(CommandLine.parse(List.of("--save", "--hz", "5", "--save")).options())
                .extracting(ConfigLine::arguments)
                .containsExactly(List.of(""), List.of("5"), List.of(""));
    }

    @Test
    void aDashFirstOrLastMeansStandardInput() {
        assertThat(CommandLine.parse(List.of("-", "--hz", "5")).readsStandardInput())
                .isTrue();
        assertThat(CommandLine.parse(List.of("redis.conf", "--hz", "5", "-")).readsStandardInput())
                .isTrue();
        assertThat(CommandLine.parse(List.of("--logfile", "-", "--hz", "5")).readsStandardInput())
                .isFalse();
    }

    @Test
    void anEqualsSignIsExplainedWithoutTheValue() {
        assertThatThrownBy(() -> CommandLine.parse(List.of("--requirepass=hunter2")))
                .hasMessage("command line: 'requirepass': expected a space after the name, not '='");
    }

    @Test
    void anArgumentThatTheLocaleGarbledIsRefused() {
        assertThatThrownBy(() -> CommandLine.parse(List.of("--requirepass", "caf\ufffd")))
                .hasMessageStartingWith("command line: argument 2 is not text in this locale");
    }

    private static List<String> options(CommandLine commandLine) {
        return commandLine.options().stream()
                .map(line -> line.name() + line.arguments())
                .toList();
    }
}
