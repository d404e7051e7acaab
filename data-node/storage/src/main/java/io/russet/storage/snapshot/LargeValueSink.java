package io.russet.storage.snapshot;

import io.russet.protocol.bytes.Bytes;

/**
 * Takes the content of one large value. Large values come after all other keys, each between {@link #begin} and {@link
 * #end}. Only members that are about to change cannot wait for that: they come early, in groups of their own.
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

    void field(Bytes field, Bytes value);

    void scored(Bytes member, double score);
}
