package io.russet.admin.app;

import static io.russet.service.settings.ServiceProperties.require;
import static java.util.Objects.requireNonNull;

import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.russet.admin.security.Account;
import io.russet.admin.security.Oidc;
import io.russet.admin.security.Role;
import io.russet.protocol.client.Addresses;
import io.russet.service.api.AdminJudge;
import io.russet.service.settings.NodeAccess;
import io.russet.service.settings.ServiceProperties;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.ssl.pem.PemSslStore;
import org.springframework.boot.ssl.pem.PemSslStoreDetails;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.util.unit.DataSize;

/** The properties under {@code russet}. docs/admin.md says what each is for. */
record Settings(
        @DefaultValue List<String> nodes,
        @DefaultValue List<String> sentinels,
        @DefaultValue List<String> coordinators,
        @DefaultValue NodeAccess node,
        @DefaultValue SignIn sentinel,
        @DefaultValue SignIn coordinator,
        @DefaultValue("") String adminPassword,
        @DefaultValue Map<String, Account> users,
        @DefaultValue Oidc oidc,
        @DefaultValue List<String> hosts,
        @DefaultValue Tls tls,
        @DefaultValue("2s") Duration surveyInterval,
        @Nullable Path restoreDir,
        @DefaultValue("16GB") DataSize maxRestoreSize,
        @DefaultValue("0") long stopWith) {
    static final String ADMIN = "admin";

    private static final Duration SHORTEST = Duration.ofMillis(100);
    private static final Duration LONGEST = Duration.ofMinutes(1);

    /** For another service's routes. */
    record SignIn(
            @DefaultValue("") String user, @DefaultValue("") String password) {}

    /** PEM files, for the service's own port. */
    record Tls(@Nullable Path certFile, @Nullable Path keyFile) {
        @Nullable
        SslContext context() throws IOException {
            if (certFile == null && keyFile == null) {
                return null;
            }
            require(certFile != null && keyFile != null, "russet.tls.cert-file and russet.tls.key-file go together");
            try {
                PemSslStore pair = requireNonNull(PemSslStore.load(
                        PemSslStoreDetails.forCertificate("file:" + certFile).withPrivateKey("file:" + keyFile)));
                return SslContextBuilder.forServer(pair.privateKey(), pair.certificates())
                        .build();
            } catch (RuntimeException e) {
                throw new IllegalArgumentException(
                        "russet.tls: "
                                + NestedExceptionUtils.getMostSpecificCause(e).getMessage(),
                        e);
            }
        }
    }

    /** Throws an {@link IllegalArgumentException} that names the property. */
    static Settings from(ServiceProperties properties) {
        Settings settings = properties.bind("russet", Settings.class);
        settings.check();
        return settings;
    }

    Map<String, Account> accounts() {
        Map<String, Account> all = new HashMap<>(users);
        if (!adminPassword.isEmpty()) {
            all.put(ADMIN, new Account(adminPassword, Role.OPERATOR));
        }
        return all;
    }

    Path uploadDirectory() {
        return Objects.requireNonNullElse(restoreDir, Path.of(System.getProperty("java.io.tmpdir")));
    }

    @Override
    public String toString() {
        return "the settings for " + nodes;
    }

    private void check() {
        require(
                !accounts().isEmpty() || !oidc.issuer().isEmpty(),
                "set " + AdminJudge.PASSWORD_VARIABLE + " to the password that the user admin is to have");
        require(!users.containsKey(ADMIN), "russet.users.admin: its password is " + AdminJudge.PASSWORD_VARIABLE);
        require(
                surveyInterval.compareTo(SHORTEST) >= 0 && surveyInterval.compareTo(LONGEST) <= 0,
                "russet.survey-interval: expected a time from 100ms to 1m");
        require(maxRestoreSize.toBytes() > 0, "russet.max-restore-size: expected a size such as 16GB");
        require(
                restoreDir == null || Files.isWritable(restoreDir),
                "russet.restore-dir: expected a directory that can be written");
        Map.of("nodes", nodes, "sentinels", sentinels, "coordinators", coordinators)
                .forEach((name, addresses) -> addresses.forEach(address -> require(
                        Addresses.isValid(address.strip()),
                        "russet." + name + ": '" + address + "': expected host:port or [IPv6 address]:port")));
    }
}
