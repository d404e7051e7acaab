package io.russet.service.settings;

import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.pem.PemSslStoreBundle;
import org.springframework.boot.ssl.pem.PemSslStoreDetails;

/** The properties that say how to reach nodes. The files are PEM. */
public record NodeAccess(
        @DefaultValue("") String user,
        @DefaultValue("") String password,
        @Nullable String tlsCaFile,
        @Nullable String tlsCertFile,
        @Nullable String tlsKeyFile) {
    public NodeAccess {
        if ((tlsCertFile == null) != (tlsKeyFile == null) || (tlsCaFile == null && tlsCertFile != null)) {
            throw new IllegalArgumentException("tls-cert-file needs tls-key-file and tls-ca-file");
        }
    }

    /** Null without an authority. */
    public @Nullable SSLContext tls() {
        if (tlsCaFile == null) {
            return null;
        }
        PemSslStoreDetails own = tlsCertFile == null
                ? null
                : PemSslStoreDetails.forCertificate(tlsCertFile).withPrivateKey(tlsKeyFile);
        return SslBundle.of(new PemSslStoreBundle(own, PemSslStoreDetails.forCertificate(tlsCaFile)))
                .createSslContext();
    }

    @Override
    public String toString() {
        return "the access of '" + user + "'";
    }
}
