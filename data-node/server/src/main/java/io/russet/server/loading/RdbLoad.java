package io.russet.server.loading;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.changes.History;
import io.russet.server.config.PersistenceDirectives;
import io.russet.server.rdb.KeyHeader;
import io.russet.server.rdb.RdbHandler;
import io.russet.server.rdb.RdbInput;
import io.russet.server.rdb.RdbReader;
import io.russet.server.system.Workers;
import io.russet.storage.keyspace.Staging;
import io.russet.storage.memory.StorageFullException;
import io.russet.storage.stream.StreamPart;
import io.russet.storage.value.ValueSlot;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * One RDB stream on its way into staged databases. The node's data stays as it is until {@link #install}, so a stream that
 * turns out damaged or breaks off costs nothing. A worker makes it, calls {@link #read}, and closes it.
 */
public final class RdbLoad implements AutoCloseable {
    private static final int MAX_FIELDS = 64;
    private static final int MAX_FIELD_BYTES = 1024;

    private final RdbLoader loader;
    private final RdbInput input;
    private final RdbLoader.Expired expired;
    private final long baseBytes;
    private final long startMs;
    private final Map<String, String> fields = new HashMap<>();
    private final List<Bytes> libraries = new ArrayList<>();
    private Runnable installLibraries = () -> {};
    private LoadBatch filling = new LoadBatch();
    private LoadBatch playing = new LoadBatch();
    private CompletableFuture<Boolean> played = CompletableFuture.completedFuture(true);
    private long fittedBytes;
    private long keys;
    private long expiredKeys;
    private boolean keptExpired;

    // These belong to the command thread.
    private @Nullable Staging staging;
    private @Nullable KeyBuilder builder;
    private boolean closed;

    RdbLoad(RdbLoader loader, RdbInput input, RdbLoader.Expired expired, long baseBytes) {
        this.loader = loader;
        this.input = input;
        this.expired = expired;
        this.baseBytes = baseBytes;
        startMs = loader.clock().unixMs();
    }

    /** Returns false if the keys did not fit in memory. The rest of the stream has then been read and checked all the same. */
    public boolean read() throws IOException {
        RdbReader.read(input, new Recorder(), loader.config().get(PersistenceDirectives.RDBCHECKSUM));
        handOver();
        boolean fits = Workers.await(played);
        installLibraries = loader.workers().call(() -> loader.libraries().stage(libraries));
        loader.progress().countKeys(keys, expiredKeys);
        return fits;
    }

    /** Like {@link #read}, where there is nothing else to try. */
    public void readAll() throws IOException {
        if (!read()) {
            throw new IOException("the data does not fit in the node's memory, which has room for "
                    + (loader.keyspace().memory().capacityBytes() >> 20) + " MB: raise RUSSET_MEMORY");
        }
    }

    /** Those of the header. */
    public Map<String, String> fields() {
        return fields;
    }

    public long keys() {
        return keys;
    }

    /** No more of the stream than this was in memory when that ran out. */
    public long fittedBytes() {
        return fittedBytes;
    }

    /** Whether some of the keys were past their deadline. */
    public boolean keptExpired() {
        return keptExpired;
    }

    /** On the command thread, after all has been read: the keys and libraries take the place of the node's. */
    public void install() {
        Objects.requireNonNull(staging).install();
        installLibraries.run();
    }

    /** Discards what has not been installed. */
    @Override
    public void close() {
        loader.workers().tell(this::discard);
    }

    private void discard() {
        closed = true;
        if (staging != null) {
            staging.discard();
        }
    }

    /** The command thread plays one batch while the next is filled. */
    private void handOver() throws IOException {
        loader.progress().reach(baseBytes + input.offset());
        if (!Workers.await(played)) {
            filling.clear();
            return;
        }
        fittedBytes = input.offset();
        LoadBatch full = filling;
        filling = playing;
        playing = full;
        played = loader.workers().ask(() -> play(full));
    }

    private boolean play(LoadBatch batch) throws IOException {
        if (closed) {
            return false;
        }
        try {
            if (builder == null) {
                staging = new Staging(loader.keyspace());
                builder = new KeyBuilder(loader.keyspace(), staging);
            }
            builder.play(batch);
            return true;
        } catch (StorageFullException e) {
            discard();
            return false;
        }
    }

    private final class Recorder implements RdbHandler {
        private final RdbHandler nobody = new RdbHandler() {};
        private boolean skipping;

        @Override
        public void headerField(String name, Bytes value) {
            if (fields.size() < MAX_FIELDS && name.length() + (long) value.length() <= MAX_FIELD_BYTES) {
                fields.put(name, value.toString());
            }
        }

        @Override
        public void library(Bytes source) {
            libraries.add(source.copy());
        }

        @Override
        public void beginKey(KeyHeader header) throws IOException {
            boolean over = header.deadlineMs != ValueSlot.NO_DEADLINE && header.deadlineMs < startMs;
            skipping = over && !keepsExpired();
            keptExpired |= over && !skipping;
            keys += skipping ? 0 : 1;
            expiredKeys += skipping ? 1 : 0;
            next().beginKey(header);
        }

        @Override
        public void endKey() throws IOException {
            next().endKey();
            int delayMicros = loader.config().get(PersistenceDirectives.KEY_LOAD_DELAY);
            if (delayMicros > 0) {
                loader.progress().reach(baseBytes + input.offset());
                Workers.sleep(delayMicros * 1000L);
            }
        }

        @Override
        public void expect(long members) throws IOException {
            next().expect(members);
        }

        @Override
        public void text(Bytes text) throws IOException {
            next().text(text);
        }

        @Override
        public void textPart(Bytes part, int offset, int totalBytes) throws IOException {
            next().textPart(part, offset, totalBytes);
        }

        @Override
        public void element(Bytes element) throws IOException {
            next().element(element);
        }

        @Override
        public void field(Bytes field, Bytes value, long deadlineMs) throws IOException {
            next().field(field, value, deadlineMs);
        }

        @Override
        public void stream(StreamPart part) throws IOException {
            next().stream(part);
        }

        @Override
        public void scored(Bytes member, double score) throws IOException {
            next().scored(member, score);
        }

        @Override
        public void packed(Bytes elements, int count, int longestBytes) throws IOException {
            next().packed(elements, count, longestBytes);
        }

        @Override
        public void integers(Bytes members, int width) throws IOException {
            next().integers(members, width);
        }

        private boolean keepsExpired() {
            return expired == RdbLoader.Expired.KEEP
                    || (expired == RdbLoader.Expired.KEEP_FOR_REPLICAS && History.Position.from(fields, 1) != null);
        }

        /** Where the next event goes. */
        private RdbHandler next() throws IOException {
            if (filling.isFull()) {
                handOver();
            }
            return skipping ? nobody : filling;
        }
    }
}
