package io.russet.server.tls;

import io.russet.protocol.config.ConfigException;
import io.russet.protocol.config.ConfigText;
import io.russet.server.config.Config;
import io.russet.server.config.Directive;
import io.russet.server.config.SecurityDirectives;
import io.russet.server.disk.Reasons;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/**
 * The node's certificates and TLS settings. Setting any of their directives, even to the same value, reads the files again
 * for the connections that follow. As in Redis, a peer must have a certificate from the authority, under any name. Any
 * thread may use it.
 */
public final class Tls {
    private static final char[] NO_PASSWORD = {};

    private final Config config;
    private volatile @Nullable Contexts contexts;

    @SuppressWarnings("ArrayRecordComponent") // The form that SSLEngine takes, and never compared.
    private record Contexts(SSLContext server, SSLContext client, String[] protocols, String[] suites) {}

    @FunctionalInterface
    private interface Reader<T> {
        T read(Path file) throws IOException, GeneralSecurityException;
    }

    /** Throws a {@link ConfigException} that names the file and the cause. */
    public Tls(Config config) {
        this.config = config;
        load();
        config.afterSetOf(directive -> directive.name().startsWith("tls-"), this::load);
    }

    public SSLEngine newServerEngine() {
        return newServerEngine(config.get(SecurityDirectives.TLS_AUTH_CLIENTS));
    }

    /** A node on the cluster bus must show a certificate, whatever is asked of clients. */
    public SSLEngine newBusServerEngine() {
        return newServerEngine("yes");
    }

    private SSLEngine newServerEngine(String asksForCertificate) {
        Contexts current = Objects.requireNonNull(contexts);
        SSLParameters parameters = new SSLParameters(current.suites, current.protocols);
        parameters.setUseCipherSuitesOrder(config.get(SecurityDirectives.TLS_PREFER_SERVER_CIPHERS));
        switch (asksForCertificate) {
            case "yes" -> parameters.setNeedClientAuth(true);
            case "optional" -> parameters.setWantClientAuth(true);
            default -> {}
        }
        SSLEngine engine = current.server.createSSLEngine();
        engine.setUseClientMode(false);
        engine.setSSLParameters(parameters);
        return engine;
    }

    /** For a connection to another node, if {@code tls-replication} is on. */
    public @Nullable SSLEngine newReplicationEngine(String host, int port) {
        return newClientEngineIf(SecurityDirectives.TLS_REPLICATION, host, port);
    }

    /** Null unless the directive is on. */
    public @Nullable SSLEngine newClientEngineIf(Directive<Boolean> asked, String host, int port) {
        Contexts current = contexts;
        if (current == null || !config.get(asked)) {
            return null;
        }
        SSLEngine engine = current.client.createSSLEngine(host, port);
        engine.setUseClientMode(true);
        engine.setEnabledProtocols(current.protocols);
        engine.setEnabledCipherSuites(current.suites);
        return engine;
    }

    /** If the directive is on, shakes hands with another node over a connected socket. Returns the socket to use. */
    public Socket secureIf(Directive<Boolean> asked, Socket socket, String host) throws IOException {
        Contexts current = contexts;
        if (!config.get(asked)) {
            return socket;
        }
        if (current == null) {
            throw new IOException("TLS is not set up yet");
        }
        SSLSocket secured =
                (SSLSocket) current.client.getSocketFactory().createSocket(socket, host, socket.getPort(), true);
        secured.setEnabledProtocols(current.protocols);
        secured.setEnabledCipherSuites(current.suites);
        secured.startHandshake();
        return secured;
    }

    private void load() {
        boolean connects = config.get(SecurityDirectives.TLS_REPLICATION) || config.get(SecurityDirectives.TLS_CLUSTER);
        if (!connects && config.get(SecurityDirectives.TLS_PORT) == 0) {
            return;
        }
        try {
            TrustManager[] trust = trust(
                    connects || !config.get(SecurityDirectives.TLS_AUTH_CLIENTS).equals("no"));
            SSLContext server = context(
                    SecurityDirectives.TLS_CERT_FILE,
                    SecurityDirectives.TLS_KEY_FILE,
                    SecurityDirectives.TLS_KEY_FILE_PASS,
                    trust);
            SSLContext client =
                    config.get(SecurityDirectives.TLS_CLIENT_CERT_FILE).isEmpty()
                                    && config.get(SecurityDirectives.TLS_CLIENT_KEY_FILE)
                                            .isEmpty()
                            ? server
                            : context(
                                    SecurityDirectives.TLS_CLIENT_CERT_FILE,
                                    SecurityDirectives.TLS_CLIENT_KEY_FILE,
                                    SecurityDirectives.TLS_CLIENT_KEY_FILE_PASS,
                                    trust);
            // The JDK cannot turn its cache off, but it can keep one session for one second.
            boolean caches = config.get(SecurityDirectives.TLS_SESSION_CACHING);
            server.getServerSessionContext()
                    .setSessionCacheSize(caches ? config.get(SecurityDirectives.TLS_SESSION_CACHE_SIZE) : 1);
            server.getServerSessionContext()
                    .setSessionTimeout(caches ? config.get(SecurityDirectives.TLS_SESSION_CACHE_TIMEOUT) : 1);
            contexts = new Contexts(
                    server,
                    client,
                    Ciphers.protocols(config.get(SecurityDirectives.TLS_PROTOCOLS)),
                    Ciphers.suites(
                            server.getDefaultSSLParameters().getCipherSuites(),
                            config.get(SecurityDirectives.TLS_CIPHERS),
                            config.get(SecurityDirectives.TLS_CIPHERSUITES)));
        } catch (IOException | GeneralSecurityException e) {
            throw new ConfigException("Cannot set up TLS: " + Reasons.of(e), e);
        }
    }

    private SSLContext context(
            Directive<String> certificate, Directive<String> key, Directive<String> password, TrustManager[] trust)
            throws IOException, GeneralSecurityException {
        List<Certificate> chain = read(certificate, Tls::someCertificates);
        PrivateKey secret = read(
                key,
                file -> Pem.privateKey(
                        file,
                        ConfigText.decode(config.get(password)),
                        chain.get(0).getPublicKey()));
        KeyStore store = emptyStore();
        store.setKeyEntry("own", secret, NO_PASSWORD, chain.toArray(Certificate[]::new));
        KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        keys.init(store, NO_PASSWORD);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(keys.getKeyManagers(), trust, null);
        return context;
    }

    /** Only the authorities that are named count, never the JDK's own. */
    private TrustManager[] trust(boolean needed) throws IOException, GeneralSecurityException {
        List<Certificate> authorities = new ArrayList<>();
        if (config.path(SecurityDirectives.TLS_CA_CERT_FILE).isPresent()) {
            authorities.addAll(read(SecurityDirectives.TLS_CA_CERT_FILE, Tls::someCertificates));
        }
        if (config.path(SecurityDirectives.TLS_CA_CERT_DIR).isPresent()) {
            authorities.addAll(read(SecurityDirectives.TLS_CA_CERT_DIR, Tls::certificatesIn));
        }
        if (needed && authorities.isEmpty()) {
            throw new ConfigException(
                    "tls-auth-clients, tls-replication and tls-cluster need an authority: set tls-ca-cert-file or tls-ca-cert-dir");
        }
        KeyStore store = emptyStore();
        for (int i = 0; i < authorities.size(); i++) {
            store.setCertificateEntry("authority-" + i, authorities.get(i));
        }
        TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init(store);
        return trust.getTrustManagers();
    }

    private <T> T read(Directive<String> directive, Reader<T> reader) {
        Path file = config.path(directive).orElseThrow(() -> new ConfigException("TLS needs " + directive));
        try {
            return reader.read(file);
        } catch (IOException | GeneralSecurityException | IllegalArgumentException e) {
            throw new ConfigException(directive + " " + Reasons.inFile(file, e), e);
        }
    }

    private static List<Certificate> someCertificates(Path file) throws IOException, GeneralSecurityException {
        List<Certificate> certificates = Pem.certificates(file);
        if (certificates.isEmpty()) {
            throw new IOException("it holds no certificate in PEM form");
        }
        return certificates;
    }

    /** As for OpenSSL, only files with the names that {@code openssl rehash} gives count. */
    private static List<Certificate> certificatesIn(Path directory) throws IOException, GeneralSecurityException {
        List<Certificate> certificates = new ArrayList<>();
        try (Stream<Path> files = Files.list(directory)) {
            for (Path file : files.filter(path -> path.toFile().getName().matches("[0-9a-f]{8}\\.[0-9]+"))
                    .toList()) {
                certificates.addAll(Pem.certificates(file));
            }
        }
        if (certificates.isEmpty()) {
            throw new IOException("it has no certificate under a hashed name; run 'openssl rehash' on it");
        }
        return certificates;
    }

    /** It never leaves memory, so the type is the one that protects its keys most cheaply. */
    private static KeyStore emptyStore() throws IOException, GeneralSecurityException {
        KeyStore store = KeyStore.getInstance("JKS");
        store.load(null, null);
        return store;
    }
}
