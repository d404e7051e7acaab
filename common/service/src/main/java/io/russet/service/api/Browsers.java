package io.russet.service.api;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatus;
import org.springframework.http.server.reactive.ServerHttpRequest;

/** Reads the headers that tell whether a web page has turned its visitor's browser on this service. */
public final class Browsers {
    /** No owner of a domain can make these lead anywhere else. */
    private static final Pattern FIXED_HOST = Pattern.compile("[0-9.]+|\\[[^\\]]+]|(.+\\.)?localhost\\.?");

    private static final Pattern PORT = Pattern.compile(":[0-9]*$");

    private Browsers() {}

    public static void refuseChangeFromAnotherSite(ServerHttpRequest request) {
        if (isChange(request) && isFromAnotherSite(request.getHeaders())) {
            throw new Problem(HttpStatus.FORBIDDEN, "A page from another origin may not make changes");
        }
    }

    public static boolean isChange(ServerHttpRequest request) {
        return !request.getMethod().equals(HttpMethod.GET)
                && !request.getMethod().equals(HttpMethod.HEAD);
    }

    /** Other clients send no {@code Origin}. Its scheme may be https, as a proxy can stand in front. */
    private static boolean isFromAnotherSite(HttpHeaders headers) {
        String origin = headers.getFirst(HttpHeaders.ORIGIN);
        String host = headers.getFirst(HttpHeaders.HOST);
        return origin != null
                && !origin.equalsIgnoreCase("http://" + host)
                && !origin.equalsIgnoreCase("https://" + host);
    }

    /** The name in {@code Host}, in lower case, unless it is an address or localhost. */
    public static Optional<String> dnsName(HttpHeaders headers) {
        return Optional.ofNullable(headers.getFirst(HttpHeaders.HOST))
                .map(host -> PORT.matcher(host).replaceFirst("").toLowerCase(Locale.ROOT))
                .filter(name -> !FIXED_HOST.matcher(name).matches());
    }
}
