package io.russet.server.cluster;

import io.russet.server.bus.Packet;
import io.russet.server.bus.PacketReader;
import io.russet.server.client.ChannelKind;
import io.russet.server.command.Call;
import io.russet.server.command.CommandError;
import io.russet.server.command.Suspension;
import io.russet.server.gossip.Effect;
import io.russet.server.pubsub.PubSub;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/** Carries published messages over the bus. Publishers are slowed to its pace; what subscribers' nodes cannot take is dropped. */
public final class Relay {
    /** With more on its way out, each publisher waits a moment for its reply. */
    private static final long CONGESTED_BYTES = 2 << 20;

    private static final long WAIT_NANOS = 2_000_000;

    /** What a message costs besides its content. */
    private static final int OVERHEAD_BYTES = 2300;

    private final Membership.Setting setting;
    private final PubSub pubSub;
    private final Supplier<BusDriver> bus;
    private final AtomicLong outgoingBytes = new AtomicLong();
    private final AtomicLong incomingBytes = new AtomicLong();
    private volatile long backlogBytes;
    private boolean dropping;

    Relay(Membership.Setting setting, PubSub pubSub, Supplier<BusDriver> bus) {
        this.setting = setting;
        this.pubSub = pubSub;
        this.bus = bus;
    }

    /** Does all of {@code PUBLISH} or {@code SPUBLISH}. */
    public void publish(Call call, ChannelKind kind) {
        long bytes = (long) call.arg(1).length() + call.arg(2).length();
        if (bytes > PacketReader.MAX_MESSAGE_BYTES) {
            throw CommandError.of(
                    "a message on the cluster bus may have " + (PacketReader.MAX_MESSAGE_BYTES >> 20) + " MB");
        }
        if (outgoingBytes.get() > setting.heapBytes() / 8) {
            throw CommandError.coded(
                    "OOM", "the cluster bus has not kept up with the messages of transactions and scripts");
        }
        int deliveries = pubSub.publish(kind, call.arg(1), call.arg(2));
        Packet.Message message =
                new Packet.Message(call.arg(1).copy(), call.arg(2).copy());
        BusDriver driver = bus.get();
        driver.tell(gossip -> gossip.publish(message, kind == ChannelKind.SHARD_CHANNEL));
        long waiting = outgoingBytes.addAndGet(bytes + OVERHEAD_BYTES);
        driver.sockets.after(0, () -> {
            backlogBytes = driver.sockets.backlogBytes();
            outgoingBytes.addAndGet(-bytes - OVERHEAD_BYTES);
        });
        if (waiting + backlogBytes > CONGESTED_BYTES && !call.isNested()) {
            replyWhenClear(call.suspend(), deliveries);
        } else {
            call.reply().integer(deliveries);
        }
    }

    long waitingBytes() {
        return outgoingBytes.get() + incomingBytes.get();
    }

    /** From the bus's thread. */
    void deliver(Effect.Deliver arrival) {
        Packet.Message message = arrival.message();
        long bytes = (long) message.channel().length() + message.text().length() + 200;
        boolean full = incomingBytes.get() > setting.heapBytes() / 16;
        if (full && !dropping) {
            setting.io()
                    .log()
                    .warning("Dropping messages from the cluster bus, as the command thread has not kept up with them");
        }
        dropping = full;
        if (!full) {
            incomingBytes.addAndGet(bytes);
            setting.scheduler().soon(() -> {
                incomingBytes.addAndGet(-bytes);
                pubSub.publish(
                        arrival.toShard() ? ChannelKind.SHARD_CHANNEL : ChannelKind.CHANNEL,
                        message.channel(),
                        message.text());
            });
        }
    }

    private void replyWhenClear(Suspension suspension, int deliveries) {
        setting.scheduler().after(WAIT_NANOS, () -> {
            backlogBytes = bus.get().sockets.backlogBytes();
            if (outgoingBytes.get() + backlogBytes > CONGESTED_BYTES) {
                replyWhenClear(suspension, deliveries);
            } else {
                suspension.resume(call -> call.reply().integer(deliveries));
            }
        });
    }
}
