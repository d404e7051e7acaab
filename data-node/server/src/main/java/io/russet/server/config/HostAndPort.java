package io.russet.server.config;

import io.russet.protocol.config.ConfigException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where another process listens. The host is a name or an address, and is not resolved. */
public record HostAndPort(String host, int port) {
    /** Whether it is spelt like that, in any letter case. */
    public boolean is(String otherHost, int otherPort) {
        return host.equalsIgnoreCase(otherHost) && port == otherPort;
    }

    @Override
    public String toString() {
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }

    /** Different ones, as each has a say in a majority. */
    static final class ListOf extends Syntax.OfList<HostAndPort> {
        private static final int MAX_ADDRESSES = 16;
        private static final Pattern FORM = Pattern.compile("(?:([\\w.-]{1,255})|\\[([\\w:.%-]{2,255})]):([0-9]{1,5})");

        @Override
        List<HostAndPort> parseItems(List<String> words) {
            List<HostAndPort> addresses = new ArrayList<>();
            for (String word : words) {
                Matcher parts = FORM.matcher(word);
                if (!parts.matches() || addresses.size() == MAX_ADDRESSES) {
                    throw new ConfigException("expected " + expected());
                }
                String host = Objects.requireNonNullElse(parts.group(1), parts.group(2));
                int port = Math.toIntExact(parseInteger(parts.group(3), 1, 65_535, "Invalid port"));
                if (addresses.stream().anyMatch(earlier -> earlier.is(host, port))) {
                    throw new ConfigException(word + " is given twice");
                }
                addresses.add(new HostAndPort(host, port));
            }
            return addresses;
        }

        @Override
        String expected() {
            return "at most " + MAX_ADDRESSES + " different addresses, each as host:port or [IPv6 address]:port";
        }
    }
}
