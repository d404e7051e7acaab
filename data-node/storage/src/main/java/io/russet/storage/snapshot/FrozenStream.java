package io.russet.storage.snapshot;

import io.russet.storage.stream.StreamId;
import io.russet.storage.stream.StreamImage;

/** A long stream. A block that is about to change is saved first if it is the next, as in a trim, and otherwise copied. */
final class FrozenStream extends FrozenValue {
    private final StreamImage image;

    FrozenStream(Snapshot snapshot, long entry, LargeValueSink sink, long bytes, StreamImage image) {
        super(snapshot, entry, sink, bytes);
        this.image = image;
    }

    @Override
    public void beforeBlock(long ms, long sequence) {
        StreamId base = new StreamId(ms, sequence);
        if (!image.awaits(base)) {
            return;
        }
        try {
            if (!image.isNext(root(), base)) {
                image.keep(root(), base);
            } else if (hasBegun()) {
                image.giveBlock(root(), sink::stream);
            } else {
                sink.beginEarly();
                image.giveBlock(root(), sink::stream);
                sink.endEarly();
            }
        } catch (RuntimeException | OutOfMemoryError e) {
            snapshot.fail(e);
        }
    }

    @Override
    boolean step() {
        return image.step(root(), sink::stream);
    }

    @Override
    void forget() {
        image.release();
    }
}
