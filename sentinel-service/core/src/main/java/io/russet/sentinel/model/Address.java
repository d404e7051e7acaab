package io.russet.sentinel.model;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Where a member listens. The host is an IP address, or a name that is resolved anew for each connection. */
public record Address(String host, int port) {
    public static final int MAX_PORT = 65_535;

    private static final Pattern HOST = Pattern.compile("[A-Za-z0-9._:%-]{1,255}");
    private static final Pattern IP = Pattern.compile("\\d{1,3}(\\.\\d{1,3}){3}|.*:.*:.*");

    /** Null unless both parts are well formed. */
    public static @Nullable Address parse(String host, String port) {
        long number = Numbers.within(port, 1, MAX_PORT);
        return number != Numbers.INVALID && isHost(host) ? new Address(host, (int) number) : null;
    }

    public static boolean isHost(String text) {
        return HOST.matcher(text).matches();
    }

    public boolean isName() {
        return !IP.matcher(host).matches();
    }

    public boolean is(Address other) {
        return port == other.port && host.equalsIgnoreCase(other.host);
    }

    /** As events have it. */
    public String words() {
        return host + " " + port;
    }

    /** Written out, as linking a record's own takes tens of milliseconds at the start. */
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Address address && port == address.port && host.equals(address.host);
    }

    @Override
    public int hashCode() {
        return 31 * host.hashCode() + port;
    }

    @Override
    public String toString() {
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }
}
