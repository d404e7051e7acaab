package io.russet.service.kubernetes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Base64;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** What the tests with a mock of the whole API leave out: TLS, and tokens that change. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class KubernetesApiTest {
    private static final String STORE_PASSWORD = "unimportant";

    private Path account;
    private HttpsServer server;

    @BeforeAll
    void serve(@TempDir Path directory) throws Exception {
        account = directory;
        Path keys = directory.resolve("keys.p12");
        Process keytool = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "keytool")
                                .toString(),
                        "-genkeypair",
                        "-alias",
                        "api",
                        "-keyalg",
                        "EC",
                        "-dname",
                        "CN=api",
                        "-ext",
                        "san=ip:127.0.0.1",
                        "-keystore",
                        keys.toString(),
                        "-storepass",
                        STORE_PASSWORD)
                .start();
        assertThat(keytool.waitFor()).isZero();
        KeyStore store = KeyStore.getInstance(keys.toFile(), STORE_PASSWORD.toCharArray());
        Files.writeString(
                account.resolve("ca.crt"),
                "-----BEGIN CERTIFICATE-----\n"
                        + Base64.getMimeEncoder()
                                .encodeToString(store.getCertificate("api").getEncoded())
                        + "\n-----END CERTIFICATE-----\n");
        Files.writeString(account.resolve("namespace"), "store");
        KeyManagerFactory managers = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        managers.init(store, STORE_PASSWORD.toCharArray());
        SSLContext tls = SSLContext.getInstance("TLS");
        tls.init(managers.getKeyManagers(), null, null);
        server = HttpsServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        server.setHttpsConfigurator(new HttpsConfigurator(tls));
        server.createContext("/", exchange -> {
            String token = exchange.getRequestHeaders().getFirst("Authorization");
            exchange.sendResponseHeaders(token.equals("Bearer good") ? 200 : 403, 0);
            exchange.getResponseBody().write(("{\"message\":\"" + exchange.getRequestURI() + "\"}").getBytes(UTF_8));
            exchange.close();
        });
        server.start();
    }

    @AfterAll
    void stop() {
        server.stop(0);
    }

    @Test
    void itTrustsTheClustersAuthorityAndReadsItsTokenForEachCall() throws IOException {
        KubernetesApi api =
                new KubernetesApi("https://127.0.0.1:" + server.getAddress().getPort(), account);
        Files.writeString(account.resolve("token"), "old");
        assertThatThrownBy(() -> api.get("v1", "pods/a"))
                .isInstanceOf(KubernetesApi.Refused.class)
                .hasMessageEndingWith("with 403: /api/v1/namespaces/store/pods/a");

        Files.writeString(account.resolve("token"), "good\n");

        assertThat(api.get("apps/v1", "statefulsets/b").path("message").asString())
                .isEqualTo("/apis/apps/v1/namespaces/store/statefulsets/b");
    }

    @Test
    void aServerUnderAnotherNameGetsNoToken() throws IOException {
        Files.writeString(account.resolve("token"), "good");
        KubernetesApi api =
                new KubernetesApi("https://localhost:" + server.getAddress().getPort(), account);

        assertThatThrownBy(() -> api.get("v1", "pods/a")).hasMessageContaining("No name matching localhost");
    }
}
