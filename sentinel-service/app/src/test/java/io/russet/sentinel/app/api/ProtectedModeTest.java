package io.russet.sentinel.app.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.russet.sentinel.Sentinel;
import io.russet.sentinel.app.Served;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.http.HttpHeaders;
import org.springframework.mock.http.server.reactive.MockServerHttpRequest;
import org.springframework.mock.web.server.MockServerWebExchange;
import reactor.core.publisher.Mono;

/** The requests are made up, address and all, and touch no socket. */
class ProtectedModeTest {
    @TempDir
    Path directory;

    @Test
    void anotherMachineIsRefusedWhateverItClaims() {
        assertThatThrownBy(() -> askFromAnotherMachine("")).hasMessageContaining("protected mode");
    }

    @ParameterizedTest
    @ValueSource(strings = {"protected-mode no", "requirepass secret"})
    void aPasswordOrTheDirectiveLetsItIn(String directive) throws IOException {
        assertThat(askFromAnotherMachine(directive)).isTrue();
    }

    private boolean askFromAnotherMachine(String directive) throws IOException {
        MockServerWebExchange exchange = MockServerWebExchange.from(MockServerHttpRequest.get("/api/v1/groups")
                .header("X-Forwarded-For", "127.0.0.1")
                .header("Authorization", "Basic " + HttpHeaders.encodeBasicAuth("default", "secret", UTF_8))
                .remoteAddress(new InetSocketAddress("192.0.2.1", 1)));
        Path file = Files.writeString(
                directory.resolve("sentinel.conf"),
                "bind 127.0.0.1\nloglevel nothing\nport " + Served.freePort() + "\n" + directive);
        Sentinel sentinel = Sentinel.start(List.of(file.toString()));
        try {
            AtomicBoolean passed = new AtomicBoolean();
            new ApiConfiguration()
                    .guard(new Inquiries(sentinel))
                    .filter(exchange, next -> Mono.fromRunnable(() -> passed.set(true)))
                    .block();
            return passed.get();
        } finally {
            sentinel.close();
        }
    }
}
