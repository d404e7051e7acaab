package io.russet.server.aof;

import static io.russet.server.disk.FaultyDisk.names;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.russet.server.disk.NodeOnDisk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class AofLoadTest extends NodeOnDisk {
    private static final String BASE = "appendonly.aof.1.base.aof";
    private static final String INCREMENT = "appendonly.aof.1.incr.aof";
    private static final String MANIFEST = "appendonly.aof.manifest";
    private static final String LISTING = "file " + BASE + " seq 1 type b\nfile " + INCREMENT + " seq 1 type i\n";

    private Path log;

    @BeforeEach
    void writeLog() throws IOException {
        log = Files.createDirectory(directory.resolve("appendonlydir"));
        write(MANIFEST, LISTING);
        write(BASE, commands("set n 1"));
        write(INCREMENT, commands("incr n"));
    }

    @Test
    void logCutAtAnyByteLoadsItsWholeUnitsAndCanBeAddedTo() throws IOException {
        String whole = commands("incr n");
        String transaction = commands("multi", "incr n", "incr n", "exec");
        for (int length = 1; length < transaction.length(); length++) {
            crash();
            write(INCREMENT, whole + transaction.substring(0, length));

            load();
            assertThat(node.log).anyMatch(line -> line.contains("Truncated it at offset " + whole.length()));
            Path kept = log.resolve(INCREMENT + "." + whole.length() + ".cut");
            assertThat(kept).content().isEqualTo(transaction.substring(0, length));
            Files.delete(kept);
            assertThat(client.await("incr n")).isEqualTo(":3");

            load();
            assertThat(client.call("get n")).isEqualTo("$1 3");
        }
    }

    @Test
    void secondCutAtTheSamePlaceKeepsWhatTheFirstCut() throws IOException {
        write(INCREMENT, "*3\r\n");
        load();
        write(INCREMENT, "*2\r\n");
        load();

        assertThat(log.resolve(INCREMENT + ".0.cut")).content().isEqualTo("*3\r\n");
        assertThat(log.resolve(INCREMENT + ".0-2.cut")).content().isEqualTo("*2\r\n");
    }

    @Test
    void cutOffEndStopsTheStartIfTrimmingIsForbidden() throws IOException {
        write(INCREMENT, "*2\r\n$4");
        start("--appendonly", "yes", "--aof-load-truncated", "no");

        assertThat(node.failure).contains(INCREMENT + " at offset 0", "check-aof --fix");
        assertThat(log.resolve(INCREMENT)).content().isEqualTo("*2\r\n$4");
    }

    @Test
    void onlyTheLastFileMayBeCutOff() throws IOException {
        write(BASE, "*2\r\n$4");
        load();

        assertThat(node.failure).contains(BASE + " at offset 0", "later files depend on it");
        assertThat(log.resolve(BASE)).content().isEqualTo("*2\r\n$4");
    }

    @ParameterizedTest
    @CsvSource({
        "'garbage', at offset 21: expected '*'",
        "'*1 $4 pingXX', at offset 33: expected the end of an argument",
        "'*1 $7 bogusly ', bogusly",
        "'*2 $6 select $2 16 ', DB index is out of range",
        "'*1 $5 multi *2 $6 select $2 16 *1 $4 exec ', DB index is out of range",
        "'*1 $5 multi *1 $7 bogusly *1 $4 exec ', bogusly"
    })
    void damageOrACommandThatCannotRunStopsTheStartAndChangesNothing(String damage, String reason) throws IOException {
        String content = commands("incr n") + damage.replace(" ", "\r\n") + commands("incr n");
        write(INCREMENT, content);
        load();

        assertThat(node.failure).contains(INCREMENT + " at offset ", reason);
        assertThat(log.resolve(INCREMENT)).content().isEqualTo(content);
        assertThat(names(log)).containsExactly(BASE, INCREMENT, MANIFEST);
    }

    @Test
    void keyWhoseDeadlineHasPassedIsStillThereForTheCommandsAfterIt() throws IOException {
        write(INCREMENT, "#TS:1\r\n" + commands("pexpireat n 1000", "incr n", "persist n", "set gone 1 pxat 1000"));
        load();
        assertThat(client.await("mget n gone")).isEqualTo("*2 $1 2 $-1");
    }

    @Test
    void missingPartIsNamed() throws IOException {
        Files.delete(log.resolve(BASE));
        load();
        assertThat(node.failure).endsWith(BASE + ": No such file or directory");
    }

    @Test
    void partsThatHaveLostTheirManifestAreNotWrittenOver() throws IOException {
        Files.delete(log.resolve(MANIFEST));
        load();

        assertThat(node.failure).contains("without its manifest");
        assertThat(log.resolve(INCREMENT)).content().isEqualTo(commands("incr n"));
    }

    @Test
    void obsoletePartsAreRemovedUnlessTheyAreInUse() throws IOException {
        write("old.aof", commands("flushall"));
        write(MANIFEST, LISTING + "file old.aof seq 1 type h\nfile " + BASE + " seq 1 type h\n");
        load();

        assertThat(client.call("get n")).isEqualTo("$1 2");
        assertThat(names(log)).containsExactly(BASE, INCREMENT, MANIFEST);
    }

    @Test
    void logIsPreferredToTheRdbFileAndBuiltFromItIfThereIsNone() {
        start();
        client.await("set n saved", "save");
        load();
        assertThat(client.call("get n")).isEqualTo("$1 2");

        start("--appendonly", "yes", "--appenddirname", "new");
        start("--appendonly", "yes", "--appenddirname", "new", "--dbfilename", "none.rdb");
        assertThat(client.call("get n")).isEqualTo("$5 saved");
    }

    @Test
    void adoptionOfASingleFileThatACrashInterruptedIsFinished() throws IOException {
        write(MANIFEST, "file appendonly.aof seq 1 type b\n");
        Files.writeString(directory.resolve("appendonly.aof"), commands("set n single"));
        load();

        assertThat(client.call("get n")).isEqualTo("$6 single");
        assertThat(names(directory)).containsExactly("appendonlydir");
    }

    static Stream<byte[]> manifestsAsPeopleSaveThem() {
        return Stream.of(
                ("\ufeff" + LISTING).getBytes(UTF_8),
                ("\ufeff" + LISTING.replace("\n", "\r\n")).getBytes(UTF_16LE),
                LISTING.replace("\n", "\r\n").getBytes(UTF_8),
                LISTING.strip().getBytes(UTF_8),
                LISTING.replace("file", "FILE").replace("type b", "Type B").getBytes(UTF_8),
                ("# restored\n\n" + LISTING.replace("type i", "type i startoffset 7")).getBytes(UTF_8));
    }

    @ParameterizedTest
    @MethodSource("manifestsAsPeopleSaveThem")
    void manifestReadsTheSameHoweverItWasSaved(byte[] manifest) throws IOException {
        Files.write(log.resolve(MANIFEST), manifest);
        load();
        assertThat(client.call("get n")).isEqualTo("$1 2");
    }

    @ParameterizedTest
    @CsvSource({
        "file ../dump.rdb seq 2 type i, in the same directory",
        "file x seq 2 type b, a second base file",
        "file x seq 1 type i, a higher seq",
        "file x seq two type i, a seq above 0",
        "file x seq 2 type z, 'the type b, i or h'",
        "file x seq 2 type, names and values"
    })
    void badLineOfAManifestIsNamedWithItsCause(String line, String cause) throws IOException {
        write(MANIFEST, LISTING + line + "\n");
        load();
        assertThat(node.failure).contains(MANIFEST + ":3", cause);
    }

    private void load() {
        start("--appendonly", "yes");
    }

    private void write(String name, String content) throws IOException {
        Files.writeString(log.resolve(name), content);
    }

    private static String commands(String... lines) {
        return Arrays.stream(lines)
                .map(line -> line.split(" "))
                .map(words -> Arrays.stream(words)
                        .map(word -> "$" + word.length() + "\r\n" + word + "\r\n")
                        .collect(Collectors.joining("", "*" + words.length + "\r\n", "")))
                .collect(Collectors.joining());
    }
}
