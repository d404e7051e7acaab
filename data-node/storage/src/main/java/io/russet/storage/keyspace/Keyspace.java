package io.russet.storage.keyspace;

import io.russet.storage.entry.Store;
import io.russet.storage.index.KeyHasher;
import io.russet.storage.memory.Memory;
import io.russet.storage.value.EncodingLimits;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * All of a node's data. Work on it comes in commands: open {@link Cell}s through a {@link Database}, then call {@link
 * #endCommand}. Time stands still between calls of {@link #setTime}, so no key expires in the middle of a command.
 */
public final class Keyspace {
    /** A command that opens more keys than this allocates cells for the rest. */
    private static final int POOLED_CELLS = 32;

    private final Store store;
    private final RandomGenerator random;
    private final EncodingLimits limits = new EncodingLimits();
    private final KeyspaceStats stats = new KeyspaceStats();
    private final Arriving arriving = new Arriving();
    private final AccessTracker access;
    private final Prefetcher prefetcher;
    private final ExpiryJitter jitter;
    private final List<Database> databases = new ArrayList<>();
    private final Cell[] pool = new Cell[POOLED_CELLS];
    private List<Cell> changed = new ArrayList<>();
    private List<Cell> scratches = new ArrayList<>();
    private ChangeGate gate = new ChangeGate() {};
    private int cellsInUse;
    private long nowMs;
    private ExpiryMode expiry = ExpiryMode.DELETE;
    private boolean recordsUse = true;

    /** {@code secrets} keys the hash function and must be unpredictable; {@code random} only has to be fast. */
    public Keyspace(Memory memory, int databaseCount, RandomGenerator secrets, RandomGenerator random) {
        this(memory, databaseCount, false, secrets, random);
    }

    /** With {@code bySlot}, keys can be counted and listed by their cluster slot. */
    public Keyspace(Memory memory, int databaseCount, boolean bySlot, RandomGenerator secrets, RandomGenerator random) {
        this.random = random;
        store = Store.over(memory, new KeyHasher(secrets), bySlot);
        access = new AccessTracker(random);
        prefetcher = new Prefetcher(store);
        jitter = new ExpiryJitter(random);
        for (int i = 0; i < databaseCount; i++) {
            databases.add(new Database(this, i, false));
        }
        for (int i = 0; i < POOLED_CELLS; i++) {
            pool[i] = new Cell(this);
        }
    }

    public void setGate(ChangeGate gate) {
        this.gate = gate;
    }

    public void setTime(long unixMs) {
        nowMs = unixMs;
        access.setTime(unixMs);
    }

    /** Whether opening a key counts as a use of it. Off for a client under {@code CLIENT NO-TOUCH}. */
    public void setRecordsUse(boolean recordsUse) {
        this.recordsUse = recordsUse;
    }

    public void setExpiry(ExpiryMode mode) {
        expiry = mode;
    }

    public ExpiryMode expiry() {
        return expiry;
    }

    /** Whether giving a key this deadline deletes it at once. Only a primary that runs the command first decides so. */
    public boolean isOver(long deadlineMs) {
        return expiry == ExpiryMode.DELETE && deadlineMs <= nowMs;
    }

    public long nowMs() {
        return nowMs;
    }

    public Database database(int index) {
        return databases.get(index);
    }

    public boolean isBySlot() {
        return store.hasher().slotMask() != 0;
    }

    public int databaseCount() {
        return databases.size();
    }

    /** The used memory, less what has been deleted and is only kept for a snapshot. */
    public long liveBytes() {
        return store.memory().usedBytes() - store.pins().heldBytes();
    }

    /** In all databases. */
    public long keyCount() {
        return databases.stream().mapToLong(Database::size).sum();
    }

    public boolean hasExpiringFields() {
        return databases.stream().anyMatch(database -> database.expiringHashes() > 0);
    }

    /** Removes all keys as no command does: as if they were replaced by an empty {@link Staging}, but needing no memory. */
    public void clear() {
        for (Database database : databases) {
            gate.beforeReplace(database, database);
            database.table().clear(true);
        }
        endCommand();
    }

    /** An empty cell outside all databases, for a result under construction. It is freed when the command ends. */
    public Cell scratch() {
        Cell cell = nextCell();
        cell.openDetached();
        scratches.add(cell);
        return cell;
    }

    /** A cell of its own for {@link Cell#view}, which outlasts commands. */
    public Cell newViewer() {
        return new Cell(this);
    }

    /** Reports the changed keys to the gate, and invalidates all cells. */
    public void endCommand() {
        if (!changed.isEmpty()) {
            for (int i = 0; i < changed.size(); i++) {
                gate.afterChange(changed.get(i).database(), changed.get(i).key());
            }
            changed = emptied(changed);
        }
        if (!scratches.isEmpty()) {
            for (Cell cell : scratches) {
                cell.delete();
            }
            scratches = emptied(scratches);
        }
        cellsInUse = 0;
    }

    /**
     * Tidies up after a command that failed part-way, before {@link #endCommand}. Returns the keys that it may have
     * changed, opened afresh.
     */
    public List<Cell> recover() {
        List<Cell> reopened = new ArrayList<>();
        for (Cell stale : List.copyOf(changed)) {
            Cell cell = stale.database().write(stale.key());
            if (cell.isHollow()) {
                cell.delete();
            }
            reopened.add(cell);
        }
        return reopened;
    }

    /** Lets go of what earlier commands left on the heap. Call it between commands. */
    public void releaseBuffers() {
        for (Cell cell : pool) {
            cell.dropViews();
        }
    }

    public void swap(Database first, Database second) {
        gate.beforeSwap(first, second);
        first.exchangeTables(second);
    }

    public Memory memory() {
        return store.memory();
    }

    public Store store() {
        return store;
    }

    public RandomGenerator random() {
        return random;
    }

    public EncodingLimits limits() {
        return limits;
    }

    public KeyspaceStats stats() {
        return stats;
    }

    /** Deleted keys and values whose memory is still to come back. */
    public long lazyFreePending() {
        return store.reclaimer().pendingObjects();
    }

    public long lazyFreed() {
        return store.reclaimer().freedObjects();
    }

    public void resetStats() {
        stats.reset();
        store.reclaimer().resetStats();
    }

    public AccessTracker access() {
        return access;
    }

    public Arriving arriving() {
        return arriving;
    }

    public ExpiryJitter jitter() {
        return jitter;
    }

    public Prefetcher prefetcher() {
        return prefetcher;
    }

    ChangeGate gate() {
        return gate;
    }

    boolean recordsUse() {
        return recordsUse;
    }

    Cell nextCell() {
        return cellsInUse < POOLED_CELLS ? pool[cellsInUse++] : new Cell(this);
    }

    void changing(Cell cell) {

        changed.add(cell);
    }

    /** One huge command must not leave a huge list behind. */
    private static List<Cell> emptied(List<Cell> cells) {
        if (cells.size() > POOLED_CELLS * POOLED_CELLS) {
            return new ArrayList<>();
        }
        cells.clear();
        return cells;
    }
}
