package io.russet.systemtests.security;

import io.russet.systemtests.process.ChildProcess;
import io.russet.systemtests.support.Installed;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** A certificate authority that lives for a test, made with OpenSSL. Its own files are {@code ca.crt} and {@code ca.key}. */
public record Authority(Path directory) {
    public static final String EC = "ec -pkeyopt ec_paramgen_curve:P-256";
    static final String RSA = "rsa:2048";

    public static Authority in(Path directory) throws IOException {
        Authority authority = new Authority(Files.createDirectories(directory));
        authority.openssl("req -x509 -days 2 -nodes -newkey " + EC + " -keyout @ca.key -out @ca.crt -subj /CN="
                + directory.getFileName());
        return authority;
    }

    /** Writes {@code name.crt} and {@code name.key}. */
    public void issue(String name, String algorithm) {
        openssl("req -x509 -days 2 -nodes -CA @ca.crt -CAkey @ca.key -newkey " + algorithm + " -keyout @" + name
                + ".key -out @" + name + ".crt -subj /CN=" + name
                + " -addext basicConstraints=CA:FALSE -addext subjectAltName=IP:127.0.0.1");
    }

    /** A word that begins with {@code @} is a file in the directory. */
    void openssl(String arguments) {
        List<String> command =
                new ArrayList<>(List.of(Installed.program("openssl", "openssl").toString()));
        for (String word : arguments.split(" ", -1)) {
            command.add(word.startsWith("@") ? file(word.substring(1)) : word);
        }
        ChildProcess.run(command, "", Duration.ofSeconds(30));
    }

    public String file(String name) {
        return directory.resolve(name).toString();
    }

    /** For a client that trusts this authority, and shows a new certificate of the issuer's if there is one. */
    public SSLContext clientContext(Authority issuer) throws IOException, GeneralSecurityException {
        char[] password = "password".toCharArray();
        KeyStore trusted = KeyStore.getInstance("PKCS12");
        trusted.load(null, null);
        try (InputStream in = Files.newInputStream(directory.resolve("ca.crt"))) {
            trusted.setCertificateEntry(
                    "ca", CertificateFactory.getInstance("X.509").generateCertificate(in));
        }
        TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
        trust.init(trusted);
        KeyManagerFactory keys = KeyManagerFactory.getInstance("SunX509");
        if (issuer != null) {
            issuer.issue("client", EC);
            issuer.openssl("pkcs12 -export -in @client.crt -inkey @client.key -out @client.p12 -passout pass:password");
        }
        keys.init(
                issuer == null
                        ? null
                        : KeyStore.getInstance(
                                issuer.directory.resolve("client.p12").toFile(), password),
                password);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
        return context;
    }
}
