package io.russet.protocol.client;

import java.net.InetSocketAddress;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Addresses as {@code host:port}, with an IPv6 address in brackets. */
public final class Addresses {
    private static final Pattern FORM = Pattern.compile("(?:([\\w.-]{1,255})|\\[([\\w:.%-]{2,255})]):([0-9]{1,5})");

    private Addresses() {}

    /** Nothing is resolved. Throws an {@link IllegalArgumentException} that quotes the text. */
    public static InetSocketAddress parse(String text) {
        Matcher parts = FORM.matcher(text.strip());
        int port = portIn(parts);
        if (port == 0) {
            throw new IllegalArgumentException("'" + text + "': expected host:port or [IPv6 address]:port");
        }
        return InetSocketAddress.createUnresolved(Objects.requireNonNullElse(parts.group(1), parts.group(2)), port);
    }

    public static boolean isValid(String text) {
        return portIn(FORM.matcher(text)) != 0;
    }

    /** Or 0 if it has none, or does not match. */
    private static int portIn(Matcher parts) {
        int port = parts.matches() ? Integer.parseInt(parts.group(3)) : 0;
        return port <= 65_535 ? port : 0;
    }

    public static String of(String host, int port) {
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }
}
