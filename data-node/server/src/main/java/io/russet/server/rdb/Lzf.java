package io.russet.server.rdb;

import com.ning.compress.lzf.ChunkDecoder;
import com.ning.compress.lzf.ChunkEncoder;
import com.ning.compress.lzf.LZFChunk;
import com.ning.compress.lzf.LZFEncoder;
import com.ning.compress.lzf.LZFException;
import com.ning.compress.lzf.impl.VanillaChunkDecoder;
import com.ning.compress.lzf.util.ChunkEncoderFactory;
import io.russet.protocol.bytes.Bytes;
import io.russet.server.snapshot.Draft;
import io.russet.storage.memory.Memory;
import org.jspecify.annotations.Nullable;

/** LZF as the format has it: one bare stream, without the chunk headers that the library adds. */
final class Lzf {
    static final int MAX_LITERAL_TAG = 31;
    static final int LONG_MATCH = 7;

    /** Not from its factory, which loads a decoder that makes newer JVMs warn of Unsafe. */
    private final ChunkDecoder decoder = new VanillaChunkDecoder();

    private @Nullable ChunkEncoder encoder;
    private byte[] chunk = {};

    /** Replaces the target's content with the compressed bytes. Returns false if some part of them does not shrink. */
    boolean compress(byte[] bytes, int offset, int length, Draft target) {
        if (encoder == null) {
            encoder = ChunkEncoderFactory.safeNonAllocatingInstance(LZFChunk.MAX_CHUNK_LEN);
        }
        target.truncate(0);
        // Equal parts, so that no short last one fails to shrink. Parts never refer to each other, so they can be
        // joined.
        int parts = (length - 1) / LZFChunk.MAX_CHUNK_LEN + 1;
        for (int done = 0; done < length; parts--) {
            int part = (length - done - 1) / parts + 1;
            if (chunk.length < LZFEncoder.estimateMaxWorkspaceSize(part)) {
                chunk = new byte[2 * LZFEncoder.estimateMaxWorkspaceSize(part)];
            }
            int end = encoder.appendEncodedIfCompresses(bytes, 1, offset + done, part, chunk, 0);
            if (end < 0) {
                return false;
            }
            target.put(chunk, LZFChunk.HEADER_LEN_COMPRESSED, end - LZFChunk.HEADER_LEN_COMPRESSED);
            done += part;
        }
        return true;
    }

    /** Returns false, having allocated nothing, unless the stream is sound and gives exactly so many bytes. */
    boolean decompress(Bytes stream, long length, Bytes target) {
        if (length == 0 || length > Memory.MAX_BYTES || expandedBytes(stream) != length) {
            return false;
        }
        try {
            int end = stream.offset() + stream.length();
            decoder.decodeChunk(stream.array(), stream.offset(), end, target.reserve((int) length), 0, (int) length);
            return true;
        } catch (LZFException e) {
            return false;
        }
    }

    /** Or -1 if the stream breaks off, or refers to bytes before its start. */
    private static long expandedBytes(Bytes stream) {
        long bytes = 0;
        long at = 0;
        while (at < stream.length()) {
            int tag = stream.at((int) at) & 0xff;
            if (tag <= MAX_LITERAL_TAG) {
                bytes += tag + 1;
                at += tag + 2;
                continue;
            }
            boolean isLong = tag >>> 5 == LONG_MATCH;
            at += isLong ? 3 : 2;
            if (at > stream.length() || ((tag & 0x1f) << 8 | (stream.at((int) at - 1) & 0xff)) >= bytes) {
                return -1;
            }
            bytes += 2 + (tag >>> 5) + (isLong ? stream.at((int) at - 2) & 0xff : 0);
        }
        return at == stream.length() ? bytes : -1;
    }
}
