package io.russet.storage.memory;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The slab allocator. Allocations are 8-byte aligned, have no header and start with any content.
 *
 * <p>Memory goes back to the system a chunk at a time. To free chunks that are sparse but not empty, compaction marks
 * them as draining, and then the owner of each allocation offers it to {@link #relocate}.
 */
public final class Memory extends AddressSpace implements AutoCloseable {
    public static final int CHUNK_BYTES = Chunk.BYTES;

    /** The largest allocation. */
    public static final int MAX_BYTES = Integer.MAX_VALUE - 64;

    private final ChunkSource source;
    private final long capacityBytes;
    private final OpenSlabs open = new OpenSlabs();
    private final BitSet chunksInUse = new BitSet();
    private final BitSet chunksWithRoom = new BitSet();
    private @Nullable Chunk[] chunks = new Chunk[16];
    private long usedBytes;
    private long committedBytes;
    private long openPages;

    /** Never takes more than {@code capacityBytes} from the source. */
    public Memory(ChunkSource source, long capacityBytes) {
        this.source = source;
        this.capacityBytes = capacityBytes;
        chunksInUse.set(chunkOf(NULL));
    }

    /** The size of the slot that an allocation of this many bytes gets. */
    public static int slotBytes(int bytes) {
        return bytes > SizeClasses.MAX_BYTES ? bytes : SizeClasses.slotBytes(SizeClasses.of(bytes));
    }

    public long allocate(int bytes) {
        long address = tryAllocate(bytes);
        if (address == NULL) {
            throw new StorageFullException(bytes);
        }
        return address;
    }

    /** For sizes that are sums of users' lengths and may not fit in an int. */
    public long allocateLarge(long bytes) {
        if (bytes > MAX_BYTES) {
            throw new StorageFullException(MAX_BYTES);
        }
        return allocate((int) bytes);
    }

    /** Returns {@link #NULL} when there is no room. */
    public long tryAllocate(int bytes) {
        if (bytes > SizeClasses.MAX_BYTES) {
            return allocateDedicated(bytes);
        }
        int sizeClass = SizeClasses.of(bytes);
        Slab slab = open.first(sizeClass);
        if (slab == null) {
            slab = openSlab(sizeClass);
            if (slab == null) {
                return NULL;
            }
        }
        long address = slab.take(this);
        if (slab.isFull()) {
            open.remove(slab);
        }
        count(slab.chunk, slab.slotBytes);
        return address;
    }

    public void free(long address) {
        Chunk chunk = chunkAt(chunkOf(address));
        if (chunk.dedicated) {
            count(chunk, -chunk.bytes);
            release(chunk);
            return;
        }
        Slab slab = chunk.slabAt(address);
        if (slab.isFull() && !chunk.draining) {
            reopen(slab);
        }
        slab.give(this, address);
        count(chunk, -slab.slotBytes);
        // A size class keeps its only open slab until the next trim, or one key set and deleted would churn pages.
        if (slab.isEmpty() && (chunk.draining || slab.previous != null || slab.next != null)) {
            dissolve(slab);
        }
    }

    /** The bytes that the allocation may use, which can be more than were asked for. */
    public int sizeOf(long address) {
        Chunk chunk = chunkAt(chunkOf(address));
        return chunk.dedicated ? chunk.bytes : chunk.slabAt(address).slotBytes;
    }

    /** The sum of all live slots. */
    public long usedBytes() {
        return usedBytes;
    }

    /** What has been taken from the system. */
    public long committedBytes() {
        return committedBytes;
    }

    public long capacityBytes() {
        return capacityBytes;
    }

    /** What may still be taken from the system. */
    public long untakenBytes() {
        return capacityBytes - committedBytes;
    }

    /** What can still be given to any size class: free pages, and chunks not yet taken. */
    public long availableBytes() {
        return untakenBytes() + openPages * Chunk.PAGE_BYTES;
    }

    /** Like {@link #availableBytes}, but an allocation too large for a slab cannot use free pages. */
    public long availableFor(long allocationBytes) {
        return allocationBytes > SizeClasses.MAX_BYTES ? untakenBytes() : availableBytes();
    }

    /** Returns up to {@code maxChunks} empty chunks to the system, and says whether more may be left. */
    public boolean trim(int maxChunks) {
        for (int sizeClass = 0; sizeClass < SizeClasses.COUNT; sizeClass++) {
            Slab slab = open.first(sizeClass);
            if (slab != null && slab.isEmpty()) {
                dissolve(slab);
            }
        }
        int released = 0;
        for (int i = chunksWithRoom.length() - 1; i > 0; i = chunksWithRoom.previousSetBit(i - 1)) {
            if (chunkAt(i).isEmpty()) {
                release(chunkAt(i));
                if (++released == maxChunks) {
                    return true;
                }
            }
        }
        return false;
    }

    /**
     * Marks the emptiest chunks as draining, as many as the others can absorb, and returns their number.
     *
     * @param maxChunks bounds the time that this takes
     */
    public int startDraining(int maxChunks) {
        List<Chunk> candidates = slabChunks();
        candidates.sort(Comparator.comparingInt(chunk -> chunk.usedBytes));
        long room = committedBytes - usedBytes;
        int draining = 0;
        for (Chunk chunk : candidates) {
            room -= Chunk.BYTES;
            if (room < Chunk.BYTES / 2 || draining == maxChunks) {
                break;
            }
            setDraining(chunk, true);
            draining++;
        }
        return draining;
    }

    /** Opens the draining chunks again. Those that were emptied go at the next {@link #trim}. */
    public void stopDraining() {
        for (Chunk chunk : slabChunks()) {
            if (chunk.draining) {
                setDraining(chunk, false);
            }
        }
    }

    /** Copies the allocation if it lies in a draining chunk, or returns {@link #NULL}. The caller frees the original. */
    public long copyIfDraining(long address) {
        if (!chunkAt(chunkOf(address)).draining) {
            return NULL;
        }
        int bytes = sizeOf(address);
        long copy = tryAllocate(bytes);
        if (copy != NULL) {
            copy(address, copy, bytes);
        }
        return copy;
    }

    /** Moves the allocation if it lies in a draining chunk, and returns where it is now. */
    public long relocate(long address) {
        long copy = copyIfDraining(address);
        if (copy == NULL) {
            return address;
        }
        free(address);
        return copy;
    }

    /** Gives everything back at once, live or not. */
    @Override
    public void close() {
        for (Chunk chunk : chunks) {
            if (chunk != null) {
                release(chunk);
            }
        }
    }

    private void count(Chunk chunk, int bytes) {
        chunk.usedBytes += bytes;
        usedBytes += bytes;
    }

    private Chunk chunkAt(int index) {
        return Objects.requireNonNull(chunks[index], "the chunk has been released");
    }

    private List<Chunk> slabChunks() {
        List<Chunk> found = new ArrayList<>();
        for (Chunk chunk : chunks) {
            if (chunk != null && !chunk.dedicated) {
                found.add(chunk);
            }
        }
        return found;
    }

    private long allocateDedicated(int bytes) {
        Chunk chunk = acquire(bytes, true);
        if (chunk == null) {
            trim(Integer.MAX_VALUE);
            chunk = acquire(bytes, true);
        }
        if (chunk == null) {
            return NULL;
        }
        count(chunk, bytes);
        return address(chunk.index, 0);
    }

    /** Prefers the lowest chunks, so that the highest tend to empty by themselves. */
    private @Nullable Slab openSlab(int sizeClass) {
        int pages = SizeClasses.slabPages(SizeClasses.slotBytes(sizeClass));
        Slab slab = null;
        for (int i = chunksWithRoom.nextSetBit(0); i >= 0 && slab == null; i = chunksWithRoom.nextSetBit(i + 1)) {
            slab = chunkAt(i).carve(sizeClass, pages);
        }
        if (slab == null) {
            Chunk chunk = acquire(Chunk.BYTES, false);
            slab = chunk == null ? null : chunk.carve(sizeClass, pages);
        }
        if (slab != null) {
            openPages -= pages;
            chunksWithRoom.set(slab.chunk.index, slab.chunk.freePageCount() > 0);
            open.add(slab);
        }
        return slab;
    }

    /** Keeps the rule that an empty slab is alone in its size class. */
    private void reopen(Slab slab) {
        Slab kept = open.first(slab.sizeClass);
        if (kept != null && kept.isEmpty()) {
            dissolve(kept);
        }
        open.add(slab);
    }

    private void dissolve(Slab slab) {
        slab.chunk.dissolve(slab);
        if (!slab.chunk.draining) {
            open.remove(slab);
            openPages += slab.pages;
            chunksWithRoom.set(slab.chunk.index);
        }
    }

    private void setDraining(Chunk chunk, boolean draining) {
        for (Slab slab : chunk.slabs()) {
            if (slab.isEmpty()) {
                dissolve(slab);
            } else if (!slab.isFull() && draining) {
                open.remove(slab);
            } else if (!slab.isFull()) {
                reopen(slab);
            }
        }
        chunk.draining = draining;
        openPages += draining ? -chunk.freePageCount() : chunk.freePageCount();
        chunksWithRoom.set(chunk.index, !draining && chunk.freePageCount() > 0);
    }

    private @Nullable Chunk acquire(int bytes, boolean dedicated) {
        int index = chunksInUse.nextClearBit(0);
        if (index >= MAX_CHUNKS || bytes > untakenBytes()) {
            return null;
        }
        ChunkSource.Lease lease = source.acquire(bytes);
        if (lease == null) {
            return null;
        }
        if (index >= chunks.length) {
            chunks = Arrays.copyOf(chunks, index * 2);
        }
        Chunk chunk = new Chunk(index, bytes, dedicated, lease.release());
        chunks[index] = chunk;
        chunksInUse.set(index);
        map(index, lease.buffer());
        committedBytes += bytes;
        openPages += chunk.freePageCount();
        return chunk;
    }

    private void release(Chunk chunk) {
        unmap(chunk.index);
        chunks[chunk.index] = null;
        chunksInUse.clear(chunk.index);
        chunksWithRoom.clear(chunk.index);
        committedBytes -= chunk.bytes;
        openPages -= chunk.freePageCount();
        chunk.release.run();
    }
}
