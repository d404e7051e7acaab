package io.russet.server.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import io.russet.protocol.config.ConfigException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConfigTest {
    private static final String FAILED = "CONFIG SET failed (possibly related to argument ";

    private final Config config = Config.load(List.of());

    @Test
    void patternsFindAliasesButNotHiddenNames() {
        assertThat(config.matching(List.of("*OF", "replicaof", "HZ", "h?", "key-load*", "user", "nothing")))
                .containsOnlyKeys("replicaof", "slaveof", "HZ");
        assertThat(config.matching(List.of("key-load-delay"))).containsExactly(entry("key-load-delay", "0"));
    }

    @Test
    void valuesAreBinarySafe() {
        set("requirepass", "a \0\377\"");
        assertThat(config.matching(List.of("requirepass"))).containsValue("a \0\377\"");
    }

    @Test
    void namesAreCheckedBeforeValues() {
        assertThatThrownBy(() -> set("hz", "x", "User", "1"))
                .hasMessage("Unknown option or number of arguments for CONFIG SET - 'User'");
        assertThatThrownBy(() -> set("hz", "x", "HZ", "1")).hasMessage(FAILED + "'HZ') - duplicate parameter");
        assertThatThrownBy(() -> set("hz", "x", "port")).hasMessage("syntax error");
    }

    @Test
    void aProtectedDirectiveNeedsPermission(@TempDir Path directory) throws IOException {
        List<String> change = List.of("dir", directory.toString());
        assertThatThrownBy(() -> config.set(change, false)).hasMessage(FAILED + "'dir') - can't set protected config");
        config.set(change, true);
        assertThat(config.get(ProcessDirectives.DIR)).isEqualTo(directory.toRealPath());
        assertThatThrownBy(() -> config.set(List.of("dir", "missing"), true))
                .hasMessage(FAILED + "'dir') - No such file or directory");
    }

    @Test
    void oneRefusedValueChangesNothing() {
        List<Integer> seen = new ArrayList<>();
        config.watch(ProcessDirectives.HZ, seen::add);
        assertThatThrownBy(() -> set("hz", "20", "tls-port", "-1"))
                .hasMessageStartingWith(FAILED + "'tls-port') - argument must be between");
        assertThat(config.get(ProcessDirectives.HZ)).isEqualTo(10);
        assertThat(seen).containsExactly(10);
    }

    @Test
    void aWatcherHearsOnlyOfChangesAndSeesAllOfOne() {
        List<String> seen = new ArrayList<>();
        config.watch(
                NetworkDirectives.PORT,
                port -> seen.add(config.get(NetworkDirectives.BIND).get(0) + ":" + port));
        set("port", "6379", "hz", "20");
        set("port", "1", "bind", "localhost");
        assertThat(seen).containsExactly("127.0.0.1:6379", "localhost:1");
    }

    @Test
    void aWatcherThatRefusesRollsEverythingBack() {
        List<Object> seen = new ArrayList<>();
        config.watch(MemoryDirectives.MAXMEMORY, seen::add);
        config.watch(NetworkDirectives.PORT, port -> {
            seen.add(port);
            if (port == 1) {
                throw new ConfigException("Unable to listen on this port.");
            }
        });
        config.watch(ProcessDirectives.HZ, seen::add);
        seen.clear();

        assertThatThrownBy(() -> set("maxmemory", "1k", "port", "1", "hz", "20"))
                .hasMessage(FAILED + "'port') - Unable to listen on this port.");

        assertThat(seen).containsExactly(1000L, 1, 0L, 6379);
        assertThat(config.matching(List.of("maxmemory", "port", "hz")).values()).containsExactly("0", "6379", "10");
    }

    @Test
    void typedValuesMeanWhatWasWritten() {
        set(
                "maxmemory-clients",
                "10%",
                "notify-keyspace-events",
                "Ex",
                "client-output-buffer-limit",
                "pubsub 2kb 1k 3");
        assertThat(config.get(MemoryDirectives.MAXMEMORY_CLIENTS).bytes(12_345)).isEqualTo(1234);
        assertThat(config.get(KeyspaceDirectives.NOTIFY_KEYSPACE_EVENTS))
                .isEqualTo(KeyspaceEvents.KEYEVENT | KeyspaceEvents.EXPIRED);
        assertThat(config.get(NetworkDirectives.CLIENT_OUTPUT_BUFFER_LIMIT).pubsub())
                .isEqualTo(new OutputBufferLimits.Limit(2048, 1000, 3));
    }

    private void set(String... namesAndValues) {
        config.set(List.of(namesAndValues), false);
    }
}
