package io.russet.systemtests.security;

import static io.russet.systemtests.support.NodeFixture.eventually;
import static io.russet.systemtests.support.Replies.assertClosedWithin;
import static io.russet.systemtests.support.Replies.assertReply;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.russet.protocol.client.Resp;
import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.ChildProcess;
import io.russet.systemtests.process.FreePorts;
import io.russet.systemtests.process.Info;
import io.russet.systemtests.process.ServerCommand;
import io.russet.systemtests.support.Installed;
import io.russet.systemtests.support.OwnServers;
import io.russet.systemtests.support.Servers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import redis.clients.jedis.DefaultJedisClientConfig;
import redis.clients.jedis.HostAndPort;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.exceptions.JedisConnectionException;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Timeout(value = 90, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class TlsTest {
    @RegisterExtension
    final LocalNodes nodes = new LocalNodes();

    @RegisterExtension
    final OwnServers servers = new OwnServers();

    @TempDir
    Path directory;

    private Authority ours;
    private Authority theirs;
    private SSLContext member;
    private int tlsPort;
    private int plainPort;
    private RespClient admin;

    @BeforeAll
    void makeCertificates(@TempDir Path shared) throws Exception {
        ours = Authority.in(shared.resolve("ours"));
        theirs = Authority.in(shared.resolve("theirs"));
        ours.issue("node", Authority.EC);
        ours.issue("rsa", Authority.RSA);
        theirs.issue("node", Authority.EC);
        member = ours.clientContext(ours);
    }

    @AfterEach
    void disconnect() {
        if (admin != null) {
            admin.close();
        }
    }

    @ParameterizedTest(name = "{0}, io-threads {1}")
    @CsvSource({"auto, 1", "auto, 2", "epoll, 1", "nio, 2"})
    void largeValuesPassBothWays(String transport, String threads) {
        start("--io-transport", transport, "--io-threads", threads);
        byte[] value = new byte[3_000_000];
        new Random(1).nextBytes(value);

        try (Jedis jedis = connect(member)) {
            jedis.set(new byte[1], value);
            assertThat(jedis.get(new byte[1])).isEqualTo(value);
            assertThat(admin.call("CLIENT", "KILL", "LADDR", "127.0.0.1:" + tlsPort)
                            .number())
                    .isOne();
            assertThatThrownBy(jedis::ping).isInstanceOf(JedisConnectionException.class);
        }
    }

    @Test
    void aClientNeedsACertificateOfTheAuthorityUnlessThatIsTurnedOff() throws Exception {
        start();
        SSLContext anonymous = ours.clientContext(null);

        assertThat(cli(ours)).contains("PONG");
        assertThat(cli(theirs)).doesNotContain("PONG");
        assertThatThrownBy(() -> ping(anonymous)).isInstanceOf(JedisConnectionException.class);
        set("tls-auth-clients", "optional");
        assertThat(ping(anonymous)).isEqualTo("PONG");
        assertThat(cli(theirs)).doesNotContain("PONG");
        set("tls-auth-clients", "no");
        assertThat(cli(theirs)).contains("PONG");
    }

    @Test
    void plainTextOnTheTlsPortIsClosedAndNotLogged() {
        start();

        try (RespClient plain = RespClient.connect(tlsPort)) {
            assertClosedWithin(plain.send("AUTH", "hunter2").flush(), 1);
        }

        eventually(() -> assertThat(directory.resolve("node.log"))
                .content()
                .contains("does not speak TLS")
                .doesNotContain("hunter2", "68756e74657232"));
    }

    @Test
    void settingAFileAgainReloadsItForNewConnections() throws IOException {
        Path both = Files.writeString(directory.resolve("both.pem"), pair("node"));
        start("--tls-cert-file", "both.pem", "--tls-key-file", "both.pem");

        try (Jedis early = connect(member)) {
            early.ping();
            Files.writeString(both, "\uFEFF" + pair("rsa").replace("\n", "\r\n"));
            assertThat(handshake().getPeerPrincipal().getName()).isEqualTo("CN=node");
            set("tls-cert-file", "both.pem");
            assertThat(handshake().getPeerPrincipal().getName()).isEqualTo("CN=rsa");
            assertThat(early.ping()).isEqualTo("PONG");
        }
    }

    @Test
    void keysLoadInEveryFormThatOpenSslWrites() {
        start();
        ours.issue("edwards", "ed25519");
        ours.openssl("rsa -in @rsa.key -traditional -out @rsa.bare");
        ours.openssl("ec -in @node.key -out @node.bare");
        ours.openssl("pkcs8 -topk8 -in @rsa.key -passout pass:hunter2 -out @rsa.locked");

        for (String key : List.of("rsa.bare", "node.bare", "edwards.key", "rsa.locked")) {
            String certificate = key.replaceFirst("\\..*", ".crt");
            set(
                    "tls-cert-file",
                    ours.file(certificate),
                    "tls-key-file",
                    ours.file(key),
                    "tls-key-file-pass",
                    "hunter2");
            assertThat(cli(ours)).as(key).contains("PONG");
        }
        assertThat(admin.call("CONFIG", "SET", "tls-key-file-pass", "wrong").text())
                .contains("password is wrong");
    }

    @Test
    void aBadSettingIsNamedAndTheOldOneServesOn() {
        start();

        assertRefused("tls-key-file", theirs.file("node.key"), "does not belong to the certificate");
        assertRefused("tls-key-file", ours.file("rsa.key"), "does not belong to the certificate");
        assertRefused("tls-key-file", ours.file("node.crt"), "no private key");
        assertRefused("tls-cert-file", ours.file("node.key"), "no certificate");
        assertRefused("tls-cert-file", "missing", "No such file");
        assertRefused("tls-ca-cert-file", "", "need an authority");
        assertRefused("tls-protocols", "TLSv1.1", "only TLSv1.2 and TLSv1.3");
        assertRefused("tls-ciphers", "nothing", "not supported");
        assertRefused("tls-port", plainPort, "Unable to listen");
        assertThat(ping(member)).isEqualTo("PONG");
    }

    @Test
    void protocolsAndCiphersGoByOpenSslsNames() throws IOException {
        start("--tls-ciphersuites", "TLS_CHACHA20_POLY1305_SHA256");
        assertThat(handshake().getCipherSuite()).isEqualTo("TLS_CHACHA20_POLY1305_SHA256");

        set("tls-protocols", "TLSv1.2", "tls-ciphers", "ECDHE-ECDSA-AES128-GCM-SHA256:!aNULL");
        assertThat(handshake().getCipherSuite()).isEqualTo("TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256");
        set("tls-ciphers", "DEFAULT:!MEDIUM");
        assertThat(handshake().getProtocol()).isEqualTo("TLSv1.2");
    }

    @ParameterizedTest(name = "the node is the primary: {0}")
    @ValueSource(booleans = {true, false})
    void replicationWithRedisIsEncryptedAndSignedIn(boolean nodeLeads) {
        start("--tls-replication", "yes", "--repl-diskless-sync-delay", "0");
        int redisPort = FreePorts.next();
        RespClient redis = startRedis(ours, redisPort);
        RespClient primary = nodeLeads ? admin : redis;
        RespClient replica = nodeLeads ? redis : admin;
        primary.call("ACL", "SETUSER", "copier", "on", ">p", "+psync", "+replconf", "+ping");
        primary.call("ACL", "SETUSER", "default", "off");
        primary.call("SETRANGE", "before", 1_000_000, "x");
        replica.call("CONFIG", "SET", "masteruser", "copier", "masterauth", "p");

        replica.call("REPLICAOF", "127.0.0.1", nodeLeads ? tlsPort : redisPort);
        eventually(() -> assertThat(Info.read(replica, "replication").text("master_link_status"))
                .isEqualTo("up"));
        primary.call("SET", "after", "v");

        assertThat(primary.call("WAIT", 1, 20_000).number()).isOne();
        assertThat(replica.call("EXISTS", "before", "after").number()).isEqualTo(2);
        assertThat(Info.read(primary, "replication").text("slave0"))
                .contains("port=" + (nodeLeads ? redisPort : tlsPort));
    }

    @Test
    void migrateFollowsTlsClusterAndTrustsOnlyTheAuthority() {
        start("--tls-cluster", "yes");
        int trusted = FreePorts.next();
        RespClient target = startRedis(ours, trusted);
        int untrusted = FreePorts.next();
        startRedis(theirs, untrusted);
        admin.call("SET", "k", "v");

        assertThat(admin.call("MIGRATE", "127.0.0.1", untrusted, "k", 0, 10_000).text())
                .startsWith("IOERR");
        assertReply(admin.call("MIGRATE", "127.0.0.1", trusted, "k", 0, 10_000), "+OK");
        assertThat(target.call("GET", "k").text()).isEqualTo("v");
    }

    @Test
    void aDirectoryOfAuthoritiesCountsOnceItsNamesAreHashed() throws IOException {
        start();
        Path authorities = Files.createDirectory(directory.resolve("authorities"));
        Files.copy(Path.of(theirs.file("ca.crt")), authorities.resolve("theirs.crt"));
        assertRefused("tls-ca-cert-dir", authorities, "openssl rehash");

        ours.openssl("rehash " + authorities);
        set("tls-ca-cert-dir", authorities);

        assertThat(cli(theirs)).contains("PONG");
        assertThat(cli(ours)).contains("PONG");
    }

    @Test
    void otherNodesAreShownTheClientCertificate() {
        start("--tls-cluster", "yes");
        int port = FreePorts.next();
        RespClient target = startRedis(ours, port);
        assertReply(target.call("CONFIG", "SET", "tls-ca-cert-file", theirs.file("ca.crt")), "+OK");
        admin.call("SET", "k", "v");
        assertThat(admin.call("MIGRATE", "127.0.0.1", port, "k", 0, 10_000).text())
                .startsWith("IOERR");

        set("tls-client-cert-file", theirs.file("node.crt"), "tls-client-key-file", theirs.file("node.key"));

        assertReply(admin.call("MIGRATE", "127.0.0.1", port, "k", 0, 10_000), "+OK");
    }

    private void start(String... options) {
        plainPort = FreePorts.next();
        tlsPort = plainPort + FreePorts.HTTP_OFFSET;
        List<String> all = new ArrayList<>(List.of("--port", "" + plainPort, "--tls-port", "" + tlsPort));
        all.addAll(List.of("--tls-cert-file", ours.file("node.crt"), "--tls-key-file", ours.file("node.key")));
        all.addAll(List.of("--tls-ca-cert-file", ours.file("ca.crt")));
        all.addAll(List.of(options));
        nodes.start(directory, all);
        admin = RespClient.connect(plainPort);
    }

    private RespClient startRedis(Authority issuer, int port) {
        ServerCommand command = Servers.oracle()
                .with("tls-port", port)
                .with("tls-replication", "yes")
                .with("tls-cert-file", issuer.file("node.crt"))
                .with("tls-key-file", issuer.file("node.key"))
                .with("tls-ca-cert-file", ours.file("ca.crt"))
                .with("repl-diskless-sync-delay", 0);
        return servers.connect(servers.start(command));
    }

    private void set(Object... namesAndValues) {
        List<Object> words = new ArrayList<>(List.of("CONFIG", "SET"));
        words.addAll(List.of(namesAndValues));
        assertReply(admin.call(words.toArray()), "+OK");
    }

    private void assertRefused(String name, Object value, String reason) {
        Resp before = admin.call("CONFIG", "GET", name);
        assertThat(admin.call("CONFIG", "SET", name, value).text())
                .startsWith("ERR")
                .contains(reason);
        assertThat(admin.call("CONFIG", "GET", name)).isEqualTo(before);
    }

    private String pair(String name) throws IOException {
        return Files.readString(Path.of(ours.file(name + ".crt")))
                + Files.readString(Path.of(ours.file(name + ".key")));
    }

    private Jedis connect(SSLContext context) {
        return new Jedis(
                new HostAndPort("127.0.0.1", tlsPort),
                DefaultJedisClientConfig.builder()
                        .ssl(true)
                        .sslSocketFactory(context.getSocketFactory())
                        .timeoutMillis(30_000)
                        .build());
    }

    private String ping(SSLContext context) {
        try (Jedis jedis = connect(context)) {
            return jedis.ping();
        }
    }

    private SSLSession handshake() throws IOException {
        try (SSLSocket socket = (SSLSocket) member.getSocketFactory().createSocket("127.0.0.1", tlsPort)) {
            socket.startHandshake();
            socket.getSession().invalidate();
            return socket.getSession();
        }
    }

    /** What redis-cli prints for a PING, with a certificate of the issuer's. */
    private String cli(Authority issuer) {
        List<String> command = new ArrayList<>(
                List.of(Installed.program("redis-cli", "redis-tools").toString()));
        command.addAll(List.of("-h", "127.0.0.1", "-p", "" + tlsPort, "--tls", "--cacert", ours.file("ca.crt")));
        command.addAll(List.of("--cert", issuer.file("node.crt"), "--key", issuer.file("node.key"), "PING"));
        try (ChildProcess child = ChildProcess.start(command, Map.of(), "")) {
            child.exitStatus(Duration.ofSeconds(30));
            return child.output();
        }
    }
}
