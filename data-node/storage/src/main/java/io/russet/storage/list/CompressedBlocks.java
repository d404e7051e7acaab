package io.russet.storage.list;

import com.ning.compress.lzf.LZFDecoder;
import com.ning.compress.lzf.LZFEncoder;
import com.ning.compress.lzf.LZFException;
import io.russet.protocol.bytes.Bytes;
import io.russet.storage.memory.Memory;

/**
 * A list's block under {@code list-compress-depth}. Its first field, which in any other block is an offset, is 0.
 *
 * <pre>
 * block   | 0: 4 | offset of end: 4 | the elements, compressed with LZF |
 * </pre>
 */
final class CompressedBlocks {
    private static final int MIN_BYTES = 48;
    private static final int MAX_BYTES = 1 << 20;

    private CompressedBlocks() {}

    static boolean isCompressed(Memory memory, long block) {
        return memory.getInt(block) == 0;
    }

    /** A new block with the same elements, or {@code NULL} if that saves nothing or finds no memory. */
    static long compress(Memory memory, long block) {
        long start = BlockRuns.startOf(memory, block);
        int bytes = (int) (BlockRuns.endOf(memory, block) - start);
        if (bytes < MIN_BYTES || bytes > MAX_BYTES) {
            return Memory.NULL;
        }
        byte[] compressed =
                LZFEncoder.safeEncode(memory.read(start, bytes, new Bytes()).array(), 0, bytes);
        int total = BlockRuns.HEADER_BYTES + compressed.length;
        long smaller = Memory.slotBytes(total) < memory.sizeOf(block) ? memory.tryAllocate(total) : Memory.NULL;
        if (smaller != Memory.NULL) {
            memory.putInt(smaller, 0);
            memory.putInt(smaller + BlockRuns.END, total);
            memory.write(smaller + BlockRuns.HEADER_BYTES, Bytes.wrap(compressed));
        }
        return smaller;
    }

    static Bytes elements(Memory memory, long block) {
        int bytes = memory.getInt(block + BlockRuns.END) - BlockRuns.HEADER_BYTES;
        try {
            return Bytes.wrap(LZFDecoder.safeDecode(
                    memory.read(block + BlockRuns.HEADER_BYTES, bytes, new Bytes())
                            .array(),
                    0,
                    bytes));
        } catch (LZFException e) {
            throw new IllegalStateException("a compressed block is damaged", e);
        }
    }
}
