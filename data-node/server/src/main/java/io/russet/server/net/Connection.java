package io.russet.server.net;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.EventLoop;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.handler.ssl.NotSslRecordException;
import io.netty.handler.ssl.SslHandler;
import io.russet.protocol.resp.RequestReader;
import io.russet.server.client.Client;
import io.russet.server.client.ClientDescription;
import io.russet.server.engine.Engine;
import io.russet.server.log.Log;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Objects;
import java.util.concurrent.RejectedExecutionException;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/**
 * The receiving half of a connection: it parses on the channel's thread and gives the engine one batch at a time. While
 * a batch is out, more bytes are only gathered. Its state belongs to the channel's thread, except what is volatile.
 */
final class Connection extends ChannelLink {
    /** With this much gathered behind a batch that is running, reading pauses and TCP slows the sender down. */
    private static final int PAUSE_BYTES = 256 * 1024;

    /** More than socket buffers and the read ring can deliver after that. */
    private static final int IN_FLIGHT_BYTES = 16 << 20;

    /** A larger buffer is dropped as soon as it is empty; a smaller one only when the client idles. */
    private static final int KEPT_BUFFER_BYTES = 2 << 20;

    /** Granted however much others hold, so that an operator can always get in. */
    private static final int ASSURED_BUFFER_BYTES = 4096;

    private enum State {
        READY,
        RUNNING,
        /** The client is blocked or closing. Reading goes on, as that is how its departure is noticed. */
        PARKED,
        DISCARDING
    }

    private final Engine engine;
    private final RequestLimits limits;
    private final Log log;
    private final EventLoop commandLoop;
    private final EventLoop ownLoop;
    private final RequestReader reader = new RequestReader();
    private final Runnable submitTask;
    private final Runnable nextBatchTask = this::nextBatch;
    private @Nullable Client client;
    private State state = State.READY;
    private boolean inputEnded;
    private boolean paused;
    private boolean pumping;
    private volatile int inputBytes;
    private volatile boolean active;

    /** What all of a node's connections have in common. */
    record Shared(
            Engine engine,
            RequestLimits limits,
            Log log,
            EventLoop commandLoop,
            @Nullable DirectSender sender) {}

    Connection(Shared shared, Channel channel, EventLoop ownLoop, InetSocketAddress remote, InetSocketAddress local) {
        super(
                channel,
                remote,
                local,
                ownLoop == shared.commandLoop && channel.pipeline().get(SslHandler.class) == null
                        ? shared.sender
                        : null);
        this.ownLoop = ownLoop;
        engine = shared.engine;
        limits = shared.limits;
        log = shared.log;
        commandLoop = shared.commandLoop;
        submitTask = () -> engine.submit(client());
    }

    /** Called on the command thread. */
    @SuppressWarnings("FutureReturnValueIgnored") // If registration fails, the channel closes.
    void open() {
        Client connected = engine.connect(this, reader.batch());
        client = connected;
        channel.pipeline().addLast(new Events());
        channel.closeFuture().addListener(closed -> {
            state = State.DISCARDING;
            engine.requestMemory().giveBack(inputBytes);
            inputBytes = 0;
            post(commandLoop, () -> engine.disconnect(connected));
        });
        ownLoop.register(channel);
    }

    @Override
    public int inputBytes() {
        return inputBytes;
    }

    /** May be a little out of date, as another thread may be reading. */
    @Override
    public int usedInputBytes() {
        return reader.bufferedBytes();
    }

    @Override
    public boolean takeActivity() {
        boolean was = active;
        if (was) {
            active = false;
        }
        return was;
    }

    @Override
    public void trim() {
        post(ownLoop, () -> {
            if (state == State.READY) {
                dropBuffer();
            }
        });
    }

    @Override
    public void batchDone() {
        handOver(ownLoop, nextBatchTask);
    }

    @Override
    public void batchParked() {
        handOver(ownLoop, this::park);
    }

    private Client client() {
        return Objects.requireNonNull(client);
    }

    private void gather(ByteBuf bytes) {
        int count = bytes.readableBytes();
        engine.stats().inputBytes.add(count);
        engine.stats().reads.increment();
        if (!active) {
            active = true;
        }
        // What gathers behind a running batch is not the client's doing: it was under way when reading paused.
        long excused = state == State.RUNNING ? IN_FLIGHT_BYTES : 0;
        if ((long) reader.pendingBytes() + count > Math.min(bufferLimit() + excused, RequestReader.MAX_BUFFER_BYTES)) {
            overLimit();
        } else if (charge(reader.capacityFor(count))) {
            int offset = reader.extend(count);
            bytes.getBytes(bytes.readerIndex(), reader.buffer(), offset, count);
        } else {
            outOfMemory();
        }
    }

    private long bufferLimit() {
        return engine.isSignedIn(client()) ? limits.bufferBytes : RequestLimits.ANONYMOUS_BUFFER_BYTES;
    }

    private void overLimit() {
        state = State.DISCARDING;
        engine.stats().queryBufferDisconnections.increment();
        log.warning("Closing a client whose unread requests exceed client-query-buffer-limit: addr="
                + ClientDescription.address(remoteAddress()));
        close();
    }

    private boolean charge(int capacity) {
        if (capacity != inputBytes) {
            if (!engine.requestMemory().take((long) capacity - inputBytes, capacity <= ASSURED_BUFFER_BYTES)) {
                return false;
            }
            inputBytes = capacity;
        }
        return true;
    }

    private void outOfMemory() {
        state = State.DISCARDING;
        post(commandLoop, () -> engine.abort(client(), "the request is too large for the node's memory"));
    }

    private void dropBuffer() {
        reader.trim();
        charge(reader.capacity());
    }

    /** On a single loop a batch may be done before its submission returns. The outermost call then goes on. */
    private void pump() {
        if (pumping) {
            return;
        }
        pumping = true;
        try {
            while (state == State.READY && reader.parse(limits.bulkBytes, engine.isSignedIn(client()))) {
                state = State.RUNNING;
                if (reader.longestRequestBytes() > limits.bufferBytes) {
                    overLimit();
                } else {
                    handOver(commandLoop, submitTask);
                }
            }
        } finally {
            pumping = false;
        }
        if (state == State.READY && inputEnded) {
            state = State.DISCARDING;
            post(commandLoop, () -> engine.finish(client()));
        }
        pause(state == State.RUNNING && reader.pendingBytes() > PAUSE_BYTES);
    }

    private void nextBatch() {
        if (state != State.DISCARDING) {
            state = State.READY;
            reader.recycle();
            if (reader.capacity() > KEPT_BUFFER_BYTES) {
                dropBuffer();
            }
            pump();
        }
    }

    private void park() {
        if (state == State.RUNNING) {
            state = State.PARKED;
        }
        pause(false);
    }

    private void pause(boolean wanted) {
        if (paused != wanted && !inputEnded) {
            paused = wanted;
            channel.config().setAutoRead(!wanted);
        }
    }

    private void handOver(EventLoop loop, Runnable task) {
        if (ownLoop == commandLoop) {
            task.run();
        } else {
            post(loop, task);
        }
    }

    private void post(EventLoop loop, Runnable task) {
        try {
            loop.execute(task);
        } catch (RejectedExecutionException e) {
            log.debug("Dropped a connection's task, as the node is stopping");
        }
    }

    private final class Events extends ChannelInboundHandlerAdapter {
        @Override
        public void channelRead(ChannelHandlerContext context, Object message) {
            ByteBuf bytes = (ByteBuf) message;
            try {
                if (state != State.DISCARDING) {
                    gather(bytes);
                }
            } finally {
                bytes.release();
            }
            pump();
        }

        @Override
        public void userEventTriggered(ChannelHandlerContext context, Object event) {
            if (event instanceof ChannelInputShutdownEvent) {
                inputEnded = true;
                post(commandLoop, () -> engine.endInput(client()));
                pump();
            }
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            if (cause instanceof OutOfMemoryError) {
                outOfMemory();
                return;
            }
            String peer = ClientDescription.address(remoteAddress());
            if (cause.getCause() instanceof SSLException refusal) {
                // The text of this one would quote the bytes, which may be a password sent in the clear.
                log.verbose("TLS failed with " + peer + ": "
                        + (refusal instanceof NotSslRecordException ? "it does not speak TLS" : refusal.getMessage()));
            } else if (cause instanceof IOException) {
                log.verbose("Lost the connection from " + peer + ": " + cause.getMessage());
            } else {
                log.defect("Internal error on the connection from " + peer, cause);
            }
            close();
        }
    }
}
