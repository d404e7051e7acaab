package io.russet.service.api;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.net.InetSocketAddress;
import java.util.Base64;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.server.reactive.ServerHttpRequest;

/** Who sent a request: its address, and the credentials of HTTP Basic (RFC 7617) as the bytes that were sent. */
public final class Caller {
    private static final String SCHEME = "Basic ";

    private final InetSocketAddress address;
    private final byte @Nullable [] user;
    private final byte[] password;

    private Caller(InetSocketAddress address, byte @Nullable [] user, byte[] password) {
        this.address = address;
        this.user = user;
        this.password = password;
    }

    /** Credentials that cannot be read are refused, not taken for none. */
    public static Caller of(ServerHttpRequest request) {
        InetSocketAddress address = requireNonNull(request.getRemoteAddress());
        String authorization = request.getHeaders().getFirst(HttpHeaders.AUTHORIZATION);
        if (authorization == null) {
            return new Caller(address, null, new byte[0]);
        }
        String pair = decode(authorization);
        int colon = pair.indexOf(':');
        if (colon < 0) {
            throw notSignedIn("The Authorization header must be Basic, with user:password in Base64");
        }
        return new Caller(
                address,
                pair.substring(0, colon).getBytes(ISO_8859_1),
                pair.substring(colon + 1).getBytes(ISO_8859_1));
    }

    /** Empty if it is not Basic. */
    private static String decode(String authorization) {
        if (!authorization.regionMatches(true, 0, SCHEME, 0, SCHEME.length())) {
            return "";
        }
        try {
            return new String(
                    Base64.getDecoder()
                            .decode(authorization.substring(SCHEME.length()).strip()),
                    ISO_8859_1);
        } catch (IllegalArgumentException e) {
            return "";
        }
    }

    /** The answer that makes a client ask for credentials. */
    public static Problem notSignedIn(String detail) {
        return new Problem(HttpStatus.UNAUTHORIZED, detail)
                .withHeader(HttpHeaders.WWW_AUTHENTICATE, "Basic realm=\"Russet\", charset=\"UTF-8\"");
    }

    public InetSocketAddress address() {
        return address;
    }

    /** Null if it gave no credentials. */
    public byte @Nullable [] user() {
        return user;
    }

    public byte[] password() {
        return password;
    }
}
