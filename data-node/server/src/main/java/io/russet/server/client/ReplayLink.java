package io.russet.server.client;

import java.net.InetAddress;
import java.net.InetSocketAddress;

/** The link of a client whose commands are replayed. It has no replies, and takes its batches from whoever reads them. */
public sealed class ReplayLink implements Link permits ScriptLink {
    private final InetSocketAddress remoteAddress;
    private final InetSocketAddress localAddress;
    private final Runnable closer;

    public ReplayLink(InetSocketAddress remoteAddress, InetSocketAddress localAddress, Runnable closer) {
        this.remoteAddress = remoteAddress;
        this.localAddress = localAddress;
        this.closer = closer;
    }

    /** For commands from a file. */
    public static ReplayLink unconnected() {
        return new ReplayLink(nowhere(), nowhere(), () -> {});
    }

    static InetSocketAddress nowhere() {
        return new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    }

    @Override
    public InetSocketAddress remoteAddress() {
        return remoteAddress;
    }

    @Override
    public InetSocketAddress localAddress() {
        return localAddress;
    }

    @Override
    public int descriptor() {
        return -1;
    }

    @Override
    public void write(byte[] bytes, int length, boolean flush) {}

    @Override
    public long unsentBytes() {
        return 0;
    }

    @Override
    public boolean isAlive() {
        return true;
    }

    @Override
    public int inputBytes() {
        return 0;
    }

    @Override
    public int usedInputBytes() {
        return 0;
    }

    @Override
    public boolean takeActivity() {
        return false;
    }

    @Override
    public void trim() {}

    @Override
    public void batchDone() {}

    @Override
    public void batchParked() {}

    @Override
    public void closeWhenSent() {
        close();
    }

    @Override
    public void close() {
        closer.run();
    }
}
