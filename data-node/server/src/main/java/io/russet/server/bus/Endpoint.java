package io.russet.server.bus;

/**
 * Where a node is reached. A port that it does not have is 0.
 *
 * @param ip empty while it is unknown. As in Redis, it may be a short host name.
 */
public record Endpoint(String ip, int plainPort, int tlsPort, int busPort) {
    /** The bus port is so far above the client port, unless it is configured. */
    public static final int BUS_PORT_OFFSET = 10_000;

    public static final int MAX_PORT = 65_535;

    private static final int MAX_IP_LENGTH = 45;

    /** Packets and files name first the port of the kind that the bus speaks. */
    public static Endpoint of(String ip, int port, int otherPort, int busPort, boolean tls) {
        return new Endpoint(ip, tls ? otherPort : port, tls ? port : otherPort, busPort);
    }

    /** Whether it fits a packet, and is one word in {@code nodes.conf}. */
    public static boolean isIp(String text) {
        return text.length() <= MAX_IP_LENGTH && isWord(text, ".:_%-");
    }

    /** Whether it has only letters, digits and those marks. */
    static boolean isWord(String text, String marks) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c > 'z' || !(Character.isLetterOrDigit(c) || marks.indexOf(c) >= 0)) {
                return false;
            }
        }
        return true;
    }

    public int port(boolean tls) {
        return tls ? tlsPort : plainPort;
    }

    public Endpoint at(String otherIp) {
        return otherIp.equals(ip) ? this : new Endpoint(otherIp, plainPort, tlsPort, busPort);
    }
}
