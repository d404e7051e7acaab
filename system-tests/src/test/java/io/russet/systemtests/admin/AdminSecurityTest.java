package io.russet.systemtests.admin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.nimbusds.jwt.PlainJWT;
import io.russet.admin.api.ApiConfiguration;
import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.FreePorts;
import io.russet.systemtests.security.Authority;
import io.russet.testkit.RussetNode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.net.http.HttpClient;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Date;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.security.crypto.bcrypt.BCrypt;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class AdminSecurityTest {
    private static final List<String> SECRETS =
            List.of("node-secret", "link-secret", "value-secret", RunningAdmin.PASSWORD);

    private RussetNode node;
    private Issuer issuer;
    private RunningAdmin admin;

    @BeforeAll
    void start() throws Exception {
        node = RussetNode.start(
                "requirepass node-secret",
                "masterauth link-secret",
                "slowlog-log-slower-than 0",
                "slowlog-max-len 10000");
        try (RespClient client = RespClient.connect(node.port())) {
            client.call("AUTH", "node-secret");
            client.call("SET", "k", "value-secret");
        }
        issuer = new Issuer();
        admin = new RunningAdmin(
                "nodes=" + node.address(),
                "node.password=node-secret",
                "hosts=console.example",
                "max-restore-size=1MB",
                "users.gus.password=guessed",
                "users.hal.password={bcrypt}" + BCrypt.hashpw("hashed", BCrypt.gensalt(4)),
                "users.hal.role=operator",
                "oidc.issuer=" + issuer.address,
                "oidc.audience=russet",
                "oidc.roles-claim=realm.roles");
    }

    @AfterAll
    void stop() {
        admin.close();
        issuer.close();
        node.close();
    }

    @Test
    void everyRouteRefusesAStrangerAndShowsAViewerNoValueOrSecret() throws Exception {
        String hash =
                HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest("node-secret".getBytes(UTF_8)));
        Set<String> described = new HashSet<>();
        admin.viewer.get("/v3/api-docs").path("paths").forEachEntry((template, item) -> {
            String path = template.replace("{node}", node.address()).replaceAll("\\{\\w+}", "1");
            for (String method : item.propertyNames().stream()
                    .filter(name -> !name.equals("parameters"))
                    .map(String::toUpperCase)
                    .toList()) {
                String route = method + " " + template;
                described.add(route);
                assertThat(admin.stranger.call(method, path).status()).as(route).isEqualTo(401);
                if (path.endsWith("/session") || path.endsWith("/events")) {
                    continue;
                }
                AdminClient.Answer answer =
                        admin.viewer.call(method, path + (path.endsWith("/slowlog") ? "?limit=1000" : ""));
                if (!method.equals("GET") || path.matches(".*/(value|backup|audit)")) {
                    assertThat(answer.status()).as(route).isEqualTo(403);
                } else {
                    assertThat(answer.status()).as(route).isEqualTo(path.matches(".*/(1|cluster)") ? 404 : 200);
                    assertThat(answer.text()).as(route).doesNotContain(SECRETS).doesNotContain(hash);
                }
            }
        });

        assertThat(described)
                .containsExactlyInAnyOrderElementsOf(ApiConfiguration.routes().stream()
                        .map(route -> route.method() + " " + route.path())
                        .filter(route -> route.contains("/api/v1/"))
                        .toList());
        assertThat(admin.operator.call("GET", "slowlog?limit=1000").text())
                .contains("value-secret")
                .doesNotContain("node-secret");
    }

    @Test
    void whatIsNoRouteIsDeniedAndOnlyProbesAndPagesAreOpen() {
        for (String path : List.of(
                "/v3/api-docs", "/v3/api-docs.yaml", "/actuator", "/actuator/env", "/api/v1/none", "/api/v1/nodes/")) {
            assertThat(admin.stranger.call("GET", path).status()).as(path).isEqualTo(401);
        }
        assertThat(admin.operator.call("GET", "/v3/api-docs.yaml").status()).isEqualTo(404);
        assertThat(admin.operator.call("POST", "topology").header("Allow")).isEqualTo("GET");
        for (String path : List.of(
                "/",
                "/swagger-ui/index.html",
                "/swagger-ui/swagger-ui-bundle.js",
                "/actuator/health/readiness",
                "/actuator/prometheus")) {
            AdminClient.Answer answer = admin.stranger.call("GET", path);
            assertThat(answer.status()).as(path).isEqualTo(200);
            assertThat(answer.text()).doesNotContain(node.address());
            assertThat(answer.header("Content-Security-Policy"))
                    .contains("default-src 'none'", "frame-ancestors 'none'")
                    .doesNotContain("unsafe");
        }
        for (String path : List.of(
                "/console/..%2fswagger/start.js",
                "/console/%2e%2e/swagger/start.js", "/console/..%5cswagger/start.js")) {
            assertThat(admin.stranger.call("GET", path).status()).as(path).isIn(400, 404);
        }
    }

    @Test
    void aSessionNeedsItsTokenForAChangeAndEndsWhenSignedOut() {
        AdminClient.Answer signedIn = admin.stranger.as("hal", "hashed").call("POST", "session");
        assertThat(signedIn.header("Set-Cookie"))
                .containsIgnoringCase("HttpOnly")
                .contains("SameSite=Strict");
        AdminClient browser =
                admin.stranger.with("Cookie", signedIn.header("Set-Cookie").split(";", 2)[0]);
        AdminClient console =
                browser.with("X-CSRF-TOKEN", signedIn.json().path("csrfToken").asString());
        String change = "{'maxclients':500}";

        assertThat(browser.get("session").path("role").asString()).isEqualTo("OPERATOR");
        assertThat(browser.call("PUT", "config", change).complaint()).isEqualTo("403 X-CSRF-TOKEN");
        assertThat(browser.with("X-CSRF-TOKEN", "forged")
                        .call("PUT", "config", change)
                        .status())
                .isEqualTo(403);
        assertThat(browser.with("Authorization", "Bearer forged")
                        .call("PUT", "config", change)
                        .status())
                .isEqualTo(401);
        assertThat(console.with("Origin", "http://evil.example")
                        .call("PUT", "config", change)
                        .status())
                .isEqualTo(403);
        assertThat(admin.operator
                        .with("Origin", "null")
                        .call("PUT", "config", change)
                        .status())
                .isEqualTo(403);
        assertThat(console.call("PUT", "config", change).status()).isEqualTo(200);
        assertThat(console.call("POST", "session").complaint()).isEqualTo("400 Authorization");
        assertThat(admin.operator.call("GET", "session").header("Set-Cookie")).isEmpty();

        assertThat(console.call("DELETE", "session").status()).isEqualTo(204);
        assertThat(browser.call("GET", "session").status()).isEqualTo(401);
    }

    @Test
    void aUsersOldestSessionMakesWayForANewOne() {
        List<String> cookies = Stream.generate(() -> admin.viewer
                        .call("POST", "session")
                        .header("Set-Cookie")
                        .split(";", 2)[0])
                .limit(21)
                .toList();

        assertThat(cookies.subList(0, 2))
                .map(cookie -> admin.stranger
                        .with("Cookie", cookie)
                        .call("GET", "session")
                        .status())
                .containsExactly(401, 200);
    }

    @Test
    void itSpeaksTlsToItsCallersAndToNodes(@TempDir Path directory) throws Exception {
        Authority authority = Authority.in(directory);
        authority.issue("own", Authority.EC);
        String certificate = authority.file("own.crt");
        String key = authority.file("own.key");
        int port = FreePorts.next();
        try (RussetNode secured = RussetNode.start(
                        "tls-port " + port,
                        "tls-cert-file " + certificate,
                        "tls-key-file " + key,
                        "tls-ca-cert-file " + authority.file("ca.crt"));
                RunningAdmin other = new RunningAdmin(
                        "nodes=127.0.0.1:" + port,
                        "tls.cert-file=" + certificate,
                        "tls.key-file=" + key,
                        "node.tls-ca-file=" + authority.file("ca.crt"),
                        "node.tls-cert-file=" + certificate,
                        "node.tls-key-file=" + key)) {
            AdminClient client = new AdminClient(
                    HttpClient.newBuilder()
                            .sslContext(authority.clientContext(null))
                            .build(),
                    "https://127.0.0.1:" + other.port,
                    other.operator.headers());

            assertThat(client.get("nodes/127.0.0.1:" + port + "/config")
                            .path("port")
                            .asInt())
                    .isEqualTo(secured.port());
            assertThat(client.call("POST", "session").header("Set-Cookie")).contains("Secure");
            assertThatThrownBy(() -> other.operator.get("nodes")).hasCauseInstanceOf(IOException.class);
        }
    }

    @Test
    void itAnswersOnlyToItsOwnNames() throws IOException {
        Map<String, String> statuses = Map.of(
                "console.example", "200", "CONSOLE.example:8080", "200", "localhost", "200", "evil.example", "403");
        for (Map.Entry<String, String> host : statuses.entrySet()) {
            try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), admin.port)) {
                socket.getOutputStream()
                        .write(("GET / HTTP/1.0\r\nHost: " + host.getKey() + "\r\n\r\n").getBytes(UTF_8));
                assertThat(socket.getInputStream())
                        .asString(UTF_8)
                        .as(host.getKey())
                        .containsPattern("^HTTP/1.. " + host.getValue());
            }
        }
    }

    @Test
    void guessingIsSlowedWithoutLockingOthersOut() {
        List<Integer> statuses = IntStream.range(0, 12)
                .parallel()
                .mapToObj(i -> admin.stranger
                        .as("gus", "wrong" + i)
                        .call("GET", "session")
                        .status())
                .toList();

        assertThat(statuses)
                .containsOnly(401, 429)
                .filteredOn(status -> status == 401)
                .hasSizeBetween(5, 8);
        assertThat(admin.operator.get("audit").findValuesAsString("detail")).contains("wrong password");
        assertThat(admin.stranger.call("GET", "/actuator/prometheus").text())
                .containsPattern("russet_admin_failed_sign_ins_total [5-9]");
    }

    @Test
    void aTokenCountsOnlyIfItsIssuerHasSignedItForThisServiceAndItIsCurrent() throws Exception {
        Function<String, Integer> status = bearer -> admin.stranger
                .with("Authorization", bearer)
                .call("GET", "audit")
                .status();

        assertThat(status.apply(issuer.bearer(issuer.claims("russet-operator"))))
                .isEqualTo(200);
        assertThat(status.apply(issuer.bearer(issuer.claims("russet-viewer")))).isEqualTo(403);
        assertThat(admin.stranger
                        .with("Authorization", issuer.bearer(issuer.claims("russet-viewer")))
                        .get("session")
                        .path("user")
                        .asString())
                .isEqualTo("sam");
        assertThat(admin.stranger
                        .with("Authorization", issuer.bearer(issuer.claims("none")))
                        .call("GET", "topology")
                        .status())
                .isEqualTo(403);
        try (Issuer other = new Issuer()) {
            assertThat(List.of(
                            issuer.bearer(issuer.claims("russet-operator").audience("another")),
                            issuer.bearer(issuer.claims("russet-operator").issuer(other.address)),
                            issuer.bearer(issuer.claims("russet-operator").expirationTime(new Date(1000))),
                            issuer.bearer(issuer.claims("russet-operator").expirationTime(null)),
                            other.bearer(issuer.claims("russet-operator")),
                            "Bearer "
                                    + new PlainJWT(issuer.claims("russet-operator")
                                                    .build())
                                            .serialize()))
                    .map(status)
                    .containsOnly(401);
        }
    }

    @Test
    void aRequestCannotNameAnAddressToConnectTo() throws IOException {
        try (ServerSocket bait = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            String address = "127.0.0.1:" + bait.getLocalPort();

            assertThat(admin.operator.call("GET", "nodes/" + address + "/info").complaint())
                    .isEqualTo("404 node");
            assertThat(admin.operator.call("GET", "keys?cursor=0@" + address).complaint())
                    .isEqualTo("400 cursor");
            assertThat(admin.operator
                            .call("PUT", "config", "{'replicaof':'127.0.0.1 " + bait.getLocalPort() + "'}")
                            .complaint())
                    .isEqualTo("400 replicaof");
            bait.setSoTimeout(100);
            assertThatThrownBy(bait::accept).isInstanceOf(SocketTimeoutException.class);
        }
    }

    @Test
    void everyChangeIsAuditedWithoutItsSecrets() {
        admin.operator.call("PUT", "users/app", "{'rules':['on','>user-secret','~app:*','+get']}");
        admin.operator.call("PUT", "users/app", "{'rules':['unmarked-secret']}");
        admin.operator.call("PUT", "config", "{'masterauth':'link-secret','maxmemory-policy':'noeviction\\nforged'}");
        admin.viewer.call("DELETE", "users/app");
        admin.viewer.call("GET", "nodes/none/%62ackup");

        assertThat(admin.operator
                        .get("audit?limit=5")
                        .valueStream()
                        .map(entry -> Stream.of("user", "method", "path", "status", "detail")
                                .map(field -> entry.path(field).asString())
                                .collect(Collectors.joining(" "))))
                .containsExactly(
                        "vera GET /api/v1/nodes/none/%62ackup 403 ",
                        "vera DELETE /api/v1/users/app 403 ",
                        "admin PUT /api/v1/config 400 masterauth=(hidden) maxmemory-policy=noeviction\\x0aforged",
                        "admin PUT /api/v1/users/app 400 (hidden)",
                        "admin PUT /api/v1/users/app 200 on (hidden) ~app:* +get");
        assertThat(admin.log)
                .anyMatch(line -> line.startsWith("audit {") && line.contains("~app:*"))
                .noneMatch(line -> line.contains("secret"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            GET    | keys?limit=0               |                       | 400 limit
            GET    | keys?type=tree             |                       | 400 type
            GET    | keys?db=99                 |                       | 400 db
            GET    | keys?match=%5Cq            |                       | 400 match
            GET    | keys?cursor=1              |                       | 400 cursor
            GET    | big-keys?by=luck           |                       | 400 by
            GET    | topology?x=1               |                       | 400 x
            GET    | events?after=soon          |                       | 400 after
            GET    | samples?node=none          |                       | 404 node
            GET    | nodes/NODE/value           |                       | 400 key
            GET    | nodes/NODE/value?key=none  |                       | 404 key
            GET    | nodes/NODE/value?key=k&cursor=-1 |                 | 400 cursor
            DELETE | nodes/NODE/clients/all     |                       | 400 client
            PUT    | config                     | {'maxmemory':'lots'}  | 400 maxmemory
            PUT    | config                     | {'no-such':1}         | 400 no-such
            PUT    | config                     | {'port':1}            | 400 port
            PUT    | nodes/NODE/config          | {'DIR':'/'}           | 400 DIR
            PUT    | nodes/NODE/config          | {'replica-announce-ip':'a'} | 400 replica-announce-ip
            PUT    | config                     | {'hz':[1]}            | 400 hz
            PUT    | config                     | {'hz':                | 400 body
            PUT    | config?persist=maybe       | {'hz':10}             | 400 persist
            PUT    | users/a                    | {'rules':'on'}        | 400 rules
            PUT    | users/a                    | {'rules':['+nosuch']} | 400 rules
            PUT    | users/a%20b                | {'rules':['on']}      | 400 name
            DELETE | users/default              |                       | 400 name
            PUT    | backup?mode=all            | x                     | 400 mode
            PUT    | backup?mode=replace        | not a file at all     | 400 body
            POST   | save                       | {'now':true}          | 400 body
            POST   | nodes/NODE/failover        |                       | 409 NOT_A_REPLICA
            PUT    | cluster                    | {'shards':1}          | 409 NO_COORDINATOR
            """)
    void badInputIsAProblemThatNamesItsField(String method, String path, String body, String complaint) {
        AdminClient.Answer answer =
                admin.operator.call(method, path.replace("NODE", node.address()), body == null ? "" : body);

        assertThat(answer.complaint()).as(answer.text()).isEqualTo(complaint);
        assertThat(answer.header("Content-Type")).isEqualTo("application/problem+json");
    }

    @Test
    void bodiesHaveALimit() {
        assertThat(admin.operator.call("PUT", "config", " ".repeat(70_000)).text())
                .contains("at most 65536 bytes");
        assertThat(admin.operator.send("PUT", "backup", new byte[(1 << 20) + 1]).complaint())
                .isEqualTo("413 body");
    }

    @ParameterizedTest
    @CsvSource({
        "nodes=nowhere, russet.nodes: 'nowhere': expected host:port",
        "users.a.role=king, russet.users.a",
        "users.a.role=viewer, russet.users.a: expected a password",
        "oidc.issuer=https://id.example, russet.oidc: issuer and audience go together",
        "sentinel.user=a, russet.nodes: expected at least one node",
        "pasword=x, there is no property russet.pasword"
    })
    void aWrongPropertyIsNamed(String property, String complaint) {
        assertThatThrownBy(() -> new RunningAdmin(property)).hasMessageContaining(complaint);
    }
}
