package io.russet.server.net;

import io.russet.protocol.config.ConfigException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;

/** One word of {@code bind}. With a leading minus it is optional: the host need not have that address. */
record BindAddress(InetSocketAddress socket, boolean optional) {
    static List<BindAddress> resolve(List<String> words, int port) {
        List<BindAddress> addresses = new ArrayList<>();
        for (String word : words) {
            boolean optional = word.startsWith("-");
            String host = optional ? word.substring(1) : word;
            try {
                InetAddress address =
                        InetAddress.getByName(host.equals("*") ? "0.0.0.0" : host.equals("::*") ? "::" : host);
                addresses.add(new BindAddress(new InetSocketAddress(address, port), optional));
            } catch (UnknownHostException e) {
                if (!optional) {
                    throw new ConfigException("Cannot listen on " + host + ": no such host");
                }
            }
        }
        // The IPv6 wildcard takes IPv4 too, so it goes first and then stands for both.
        addresses.sort((a, b) -> Boolean.compare(b.isEveryAddress(), a.isEveryAddress()));
        return addresses;
    }

    boolean isIpv4() {
        return socket.getAddress() instanceof Inet4Address;
    }

    boolean isEveryAddress() {
        return !isIpv4() && socket.getAddress().isAnyLocalAddress();
    }
}
