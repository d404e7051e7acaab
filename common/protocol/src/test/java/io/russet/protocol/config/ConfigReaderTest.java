package io.russet.protocol.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConfigReaderTest implements ConfigReader.Target {
    private static final String SAMPLE = "# it's a comment\n\n  Port 1\nrequirepass \"é #1\"";

    @TempDir
    Path directory;

    private final List<String> lines = new ArrayList<>();

    @Override
    public void accept(ConfigLine line) {
        lines.add(line.toString().replace(directory + "/", "") + line.arguments());
    }

    @Override
    public Path directory() {
        return directory;
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void everyWayOfSavingAFileReadsAlike(Charset charset) throws IOException {
        for (String mark : List.of("", "\ufeff")) {
            for (String lineEnd : List.of("\n", "\r\n", "\r")) {
                Files.writeString(directory.resolve("redis.conf"), mark + SAMPLE.replace("\n", lineEnd), charset);
                assertThat(read("redis.conf"))
                        .containsExactly("redis.conf:3: port[1]", "redis.conf:4: requirepass[Ã© #1]");
            }
        }
    }

    @Test
    void bytesThatAreNotUtf8AreKept() throws IOException {
        Files.writeString(directory.resolve("redis.conf"), "requirepass é", StandardCharsets.ISO_8859_1);
        assertThat(read("redis.conf")).containsExactly("redis.conf:1: requirepass[é]");
    }

    @Test
    void theFileComesBeforeStandardInputAndThatBeforeTheOptions() throws IOException {
        write("redis.conf", "hz 1");
        assertThat(read("redis.conf", "--hz", "3", "-"))
                .containsExactly("redis.conf:1: hz[1]", "standard input:1: hz[2]", "command line: hz[3]");
    }

    @Test
    void includedFilesAreReadInPlaceAndInOrderOfName() throws IOException {
        write("redis.conf", "hz 1\ninclude */[!x]*.conf\ninclude missing/*.conf\ninclude */a.conf\nhz 4");
        write("d/b.conf", "\nhz 3");
        write("d/a.conf", "hz 2");
        write("d/.hidden.conf", "hz 0");
        write("d/x.conf", "hz 0");
        assertThat(read("redis.conf"))
                .containsExactly(
                        "redis.conf:1: hz[1]",
                        "d/a.conf:1: hz[2]",
                        "d/b.conf:2: hz[3]",
                        "d/a.conf:1: hz[2]",
                        "redis.conf:5: hz[4]");
    }

    @Test
    void aMissingFileIsNamedInFull() throws IOException {
        assertThatThrownBy(() -> read("redis.conf"))
                .hasMessage("cannot read the configuration file %s/redis.conf: no such file", directory);
        write("redis.conf", "\ninclude x.conf");
        assertThatThrownBy(() -> read("redis.conf"))
                .hasMessage("redis.conf:2: 'include x.conf': cannot read %s/x.conf: no such file", directory);
    }

    @Test
    void aCycleIsRefused() throws IOException {
        write("a.conf", "include b.conf");
        write("b.conf", "include ./a.conf");
        assertThatThrownBy(() -> read("a.conf"))
                .hasMessageContaining("b.conf:1: 'include ./a.conf'")
                .hasMessageEndingWith("it includes itself");
    }

    @Test
    void depthNumberAndSizeOfFilesAreLimited() throws IOException {
        for (int i = 0; i < ConfigReader.MAX_DEPTH; i++) {
            write(i + ".conf", "include " + (i + 1) + ".conf");
        }
        write(ConfigReader.MAX_DEPTH + ".conf", "hz 1");
        assertThat(read("1.conf")).hasSize(1);
        assertThatThrownBy(() -> read("0.conf")).hasMessageEndingWith("nested more than 16 deep");
        write("many.conf", "include 16.conf\n".repeat(ConfigReader.MAX_FILES));
        assertThatThrownBy(() -> read("many.conf")).hasMessageEndingWith("more than 1000 files");
        write("large.conf", "#".repeat(ConfigReader.MAX_BYTES + 1));
        assertThatThrownBy(() -> read("large.conf")).hasMessageEndingWith("larger than 16 MB");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
                    requirepass "hunter2 | redis.conf:1: 'requirepass': unbalanced quotes, or no space after a closing quote
                    port\u00a06379 | redis.conf:1: 'port': expected a space after the name, not U+00A0
                    ; comment | redis.conf:1: expected a directive or a # comment, not ';'
                    REDIS0010\0x | redis.conf:1: found a zero byte; expected a text file
                    """)
    void aMalformedLineIsExplained(String text, String message) throws IOException {
        write("redis.conf", text);
        assertThatThrownBy(() -> read("redis.conf"))
                .isInstanceOf(ConfigException.class)
                .hasMessage(message);
    }

    private void write(String name, String text) throws IOException {
        Files.createDirectories(directory.resolve(name).getParent());
        Files.writeString(directory.resolve(name), text);
    }

    private List<String> read(String... arguments) {
        lines.clear();
        ConfigReader.read(
                CommandLine.parse(List.of(arguments)),
                new ByteArrayInputStream("hz 2".getBytes(StandardCharsets.UTF_8)),
                this);
        return lines;
    }
}
