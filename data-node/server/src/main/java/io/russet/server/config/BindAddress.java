package io.russet.server.config;

import io.russet.protocol.config.ConfigException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;

/** One word of {@code bind}. With a leading minus it is optional: the host need not have that address. */
public record BindAddress(InetSocketAddress socket, boolean optional) {
    public static List<BindAddress> resolve(List<String> words, int port) {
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
        return addresses;
    }

    public boolean isIpv4() {
        return socket.getAddress() instanceof Inet4Address;
    }

    /** Whether a socket on this address gets connections of both families, asked for or not. */
    public boolean takesBothFamilies(boolean canChooseFamily) {
        return socket.getAddress().isAnyLocalAddress() && (!isIpv4() || !canChooseFamily);
    }

    /** Whether a connection to the local address is one that this word asks for. */
    public boolean covers(InetAddress local) {
        return socket.getAddress().isAnyLocalAddress()
                ? isIpv4() == (local instanceof Inet4Address)
                : socket.getAddress().equals(local);
    }
}
