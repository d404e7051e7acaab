package io.russet.systemtests.persistence;

import static io.russet.systemtests.support.Replies.assertReply;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.russet.protocol.client.RespClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Files that real servers wrote, each beside a JSON file of its content, in the directory {@code -Drusset.rdb}. */
class CorpusTest extends FileFixture {
    private static final Path CORPUS = Path.of(System.getProperty("russet.rdb", "../../shared/rdb"));
    private static final Map<String, String> REFUSED =
            Map.of("redis_40_with_module.rdb", "the module type 'ReJSON-RL'");

    @BeforeAll
    static void needsTheCorpus() {
        assumeTrue(Files.isDirectory(CORPUS), "there are no RDB files in " + CORPUS + ": set -Drusset.rdb");
    }

    @Test
    void everyFileLoadsToExactlyItsContentOrIsRefusedByNameAndLeftUntouched() throws IOException {
        RespClient client = servers.connect(servers.start(node()));
        Path dump = directory.resolve("dump.rdb");
        List<Path> files;
        try (Stream<Path> all = Files.walk(CORPUS)) {
            files = all.filter(path ->
                            path.toString().endsWith(".rdb") && !path.toString().endsWith("_hfe.rdb"))
                    .toList();
        }

        assertThat(files).hasSizeGreaterThan(REFUSED.size()).allSatisfy(file -> {
            String name = file.getFileName().toString();
            Files.write(dump, Files.readAllBytes(file));
            if (REFUSED.containsKey(name)) {
                assertThat(client.call("DEBUG", "RELOAD", "NOSAVE").text()).contains(REFUSED.get(name));
                assertThat(dump).hasSameBinaryContentAs(file);
                return;
            }
            Map<String, Contents.Value> expected = expected(file.resolveSibling(name.replace(".rdb", ".json")));
            assertReply(client.call("DEBUG", "RELOAD", "NOSAVE"), "+OK");
            assertThat(contents(client)).isEqualTo(expected);
            assertReply(client.call("DEBUG", "RELOAD"), "+OK");
            assertThat(contents(client)).as("saved and loaded again").isEqualTo(expected);
        });
    }

    @Test
    void aLibraryOfFunctionsLoadsAndIsSavedAgain() throws IOException {
        try (Stream<Path> all = Files.walk(CORPUS)) {
            Files.write(
                    directory.resolve("dump.rdb"),
                    Files.readAllBytes(all.filter(path -> path.endsWith("function.rdb"))
                            .findFirst()
                            .orElseThrow()));
        }
        RespClient client = servers.connect(servers.start(node()));

        assertReply(client.call("DEBUG", "RELOAD"), "+OK");

        assertThat(client.call("FUNCTION", "LIST").toString()).contains("mylib", "myfunc");
    }

    /** These files have no JSON. Their fields are F1, F2 and so on, and their values V1, V2. */
    @ParameterizedTest
    @CsvSource({
        "hash_with_hfe, hash-hfe, 2755482424661 2755483429282 2755484433842 -1 -1 -1 -1 -1",
        "hash_as_listpack_with_hfe, listpack-hfe, 2755482478325 -1 2755484483878",
        "valkey_hash2_with_hfe, hash2-hfe, 2715785640000 2400425640000 -1"
    })
    void deadlinesOfFieldsLoadFromRedisAndFromValkey(String file, String key, String deadlines) throws IOException {
        Files.write(directory.resolve("dump.rdb"), Files.readAllBytes(CORPUS.resolve("special/" + file + ".rdb")));
        RespClient client = servers.connect(servers.start(node()));
        String[] expected = deadlines.split(" ");

        for (int load = 0; load < 2; load++) {
            assertThat(client.call("HLEN", key).number()).isEqualTo(expected.length);
            for (int i = 1; i <= expected.length; i++) {
                assertReply(client.call("HGET", key, "F" + i), "`V" + i + "`");
                assertReply(client.call("HPEXPIRETIME", key, "FIELDS", 1, "F" + i), "[" + expected[i - 1] + "]");
            }
            assertReply(client.call("DEBUG", "RELOAD"), "+OK");
        }
    }

    private static Map<String, Contents.Value> contents(RespClient client) {
        Map<String, Contents.Value> contents = Contents.of(client);
        contents.replaceAll((key, value) -> value.withoutDetails());
        return contents;
    }

    private static Map<String, Contents.Value> expected(Path json) {
        Map<String, Contents.Value> contents = new TreeMap<>();
        new JsonMapper()
                .readTree(json)
                .forEachEntry((database, keys) -> keys.forEachEntry((key, entry) -> {
                    List<String> words = new ArrayList<>();
                    flatten(entry.get("value"), words);
                    contents.put(
                            database + "/" + key,
                            Contents.value(
                                    entry.get("type").asString(),
                                    entry.get("expireAtMs").asLong(),
                                    words));
                }));
        return contents;
    }

    private static void flatten(JsonNode node, List<String> words) {
        if (node.isArray() || node.isObject()) {
            node.forEach(child -> flatten(child, words));
        } else {
            words.add(node.asString());
        }
    }
}
