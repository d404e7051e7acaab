package io.russet.storage.snapshot;

import io.russet.protocol.bytes.Bytes;
import io.russet.storage.stream.StreamPart;
import io.russet.storage.value.ValueSlot;

/**
 * Takes the content of one large value. Nothing else comes between {@link #begin} and {@link #end}, except what other
 * values send early. Content comes early, in groups and in its order, if it is about to change or has been deleted.
 */
public interface LargeValueSink {
    void begin();

    void end();

    void beginEarly();

    void endEarly();

    /** The next part of a string. */
    void text(Bytes piece);

    /** The next elements of a list, as for a {@link RunVisitor}. */
    void run(Bytes elements, int count);

    void member(Bytes member);

    /** The deadline may be {@link ValueSlot#NO_DEADLINE}. */
    void field(Bytes field, Bytes value, long deadlineMs);

    void scored(Bytes member, double score);

    void stream(StreamPart part);
}
