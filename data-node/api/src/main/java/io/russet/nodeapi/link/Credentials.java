package io.russet.nodeapi.link;

import io.russet.protocol.bytes.Bytes;
import io.russet.service.settings.NodeAccess;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** How to sign in to a node. An empty user is the default one, and with neither a user nor a password nothing is sent. */
public record Credentials(
        Bytes user, Bytes password, @Nullable SSLContext tls) {
    public static Credentials of(NodeAccess access) {
        return new Credentials(Bytes.utf8(access.user()), Bytes.utf8(access.password()), access.tls());
    }

    @Override
    public String toString() {
        return "the credentials of '" + user + "'";
    }
}
