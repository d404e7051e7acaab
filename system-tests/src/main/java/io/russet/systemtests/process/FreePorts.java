package io.russet.systemtests.process;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.concurrent.ThreadLocalRandom;

/** Picks loopback ports below the ephemeral range, where no outgoing connection can take them before a server does. */
public final class FreePorts {
    /** How far above its RESP port a node serves HTTP. */
    public static final int HTTP_OFFSET = 2000;

    private static final int FIRST = 10_000;
    private static final int LAST = 24_000;
    private static final int MAX_ATTEMPTS = 100;

    /** Two JVMs run tests side by side, and neither must take a port that the other's server has left for a moment. */
    private static final int PARITY = Integer.getInteger("russet.fork", 0) % 2;

    private FreePorts() {}

    /** A port that is free, as is the HTTP port that goes with it. */
    public static int next() {
        for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
            int port = 2 * ThreadLocalRandom.current().nextInt(FIRST / 2, LAST / 2) + PARITY;
            if (isFree(port) && isFree(port + HTTP_OFFSET)) {
                return port;
            }
        }
        throw new IllegalStateException("no free port between " + FIRST + " and " + LAST);
    }

    private static boolean isFree(int port) {
        try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
            return socket.isBound();
        } catch (IOException taken) {
            return false;
        }
    }
}
