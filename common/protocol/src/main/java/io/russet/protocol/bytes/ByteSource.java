package io.russet.protocol.bytes;

/** A string that may be too large to copy whole, read in pieces. */
public interface ByteSource {
    int length();

    void copyTo(int from, byte[] target, int targetOffset, int count);
}
