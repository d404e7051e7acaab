package io.russet.systemtests.process;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.concurrent.ThreadLocalRandom;

/** Picks loopback ports below the ephemeral range, where no outgoing connection can take them before a server does. */
public final class FreePorts {
    /** How far above its RESP port a node serves HTTP. */
    public static final int HTTP_OFFSET = 2000;

    public static final int BUS_OFFSET = 10_000;

    private static final int EPHEMERAL = 32_768;
    private static final int FIRST = 10_000;
    private static final int LAST = 24_000;
    private static final int MAX_ATTEMPTS = 100;

    /** Up to so many JVMs run tests side by side, and none must take a port that another's server has left for a moment. */
    private static final int LANES = 4;

    private static final int LANE = Integer.getInteger("russet.fork", 0) % LANES;

    private FreePorts() {}

    /** A port that is free, as is the HTTP port that goes with it. */
    public static int next() {
        for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
            int port = LANES * ThreadLocalRandom.current().nextInt(FIRST / LANES, LAST / LANES) + LANE;
            if (isFree(port) && isFree(port + HTTP_OFFSET)) {
                return port;
            }
        }
        throw new IllegalStateException("no free port between " + FIRST + " and " + LAST);
    }

    /** Like {@link #next}, and the port of its cluster bus is free too. */
    public static int nextWithBus() {
        int port = next();
        return port + BUS_OFFSET < EPHEMERAL && isFree(port + BUS_OFFSET) ? port : nextWithBus();
    }

    private static boolean isFree(int port) {
        try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
            return socket.isBound();
        } catch (IOException taken) {
            return false;
        }
    }
}
