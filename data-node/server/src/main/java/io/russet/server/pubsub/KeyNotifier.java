package io.russet.server.pubsub;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.client.ChannelKind;
import io.russet.server.config.KeyspaceEvents;
import io.russet.storage.keyspace.Database;

/** Publishes the events that {@code notify-keyspace-events} asks for. */
public final class KeyNotifier {
    private final PubSub pubSub;
    private int mask;
    private boolean muted;

    public KeyNotifier(PubSub pubSub) {
        this.pubSub = pubSub;
    }

    public void setMask(int mask) {
        this.mask = mask;
    }

    /** While it is set, no event is published. */
    public void setMuted(boolean muted) {
        this.muted = muted;
    }

    public boolean isOn() {
        return mask != 0;
    }

    public void announce(KeyEvent event, Database database, Bytes key) {
        if ((mask & event.eventClass) == 0 || muted) {
            return;
        }
        if ((mask & KeyspaceEvents.KEYSPACE) != 0) {
            publish("__keyspace@" + database.index() + "__:" + key, Bytes.latin1(event.word));
        }
        if ((mask & KeyspaceEvents.KEYEVENT) != 0) {
            publish("__keyevent@" + database.index() + "__:" + event.word, key);
        }
    }

    private void publish(String channel, Bytes message) {
        pubSub.publish(ChannelKind.CHANNEL, Bytes.latin1(channel), message);
    }
}
