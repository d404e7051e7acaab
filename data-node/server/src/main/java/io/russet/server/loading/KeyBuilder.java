package io.russet.server.loading;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.disk.DamagedFileException;
import io.russet.server.rdb.BadValueException;
import io.russet.server.rdb.KeyHeader;
import io.russet.server.rdb.RdbHandler;
import io.russet.server.rdb.ValueBuilder;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.keyspace.Keyspace;
import io.russet.storage.keyspace.Staging;
import io.russet.storage.stream.StreamPart;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Puts a file's keys into staged databases, on the command thread. A large value may take many batches. */
final class KeyBuilder implements RdbHandler {
    private final Keyspace keyspace;
    private final Staging staging;
    private final ValueBuilder value = new ValueBuilder();
    private final KeyHeader current = new KeyHeader();
    private @Nullable Cell cell;
    private boolean inKey;

    KeyBuilder(Keyspace keyspace, Staging staging) {
        this.keyspace = keyspace;
        this.staging = staging;
    }

    void play(LoadBatch batch) throws IOException {
        try {
            if (inKey) {
                value.resume(open());
            }
            batch.play(this, keyspace, staging);
            // The key lies in the batch, which is about to be filled again.
            current.key.assign(current.key);
        } catch (BadValueException e) {
            throw damaged(e.reason());
        } finally {
            keyspace.endCommand();
        }
    }

    @Override
    public void beginKey(KeyHeader header) throws IOException {
        current.key.point(header.key.array(), header.key.offset(), header.key.length());
        current.database = header.database;
        current.deadlineMs = header.deadlineMs;
        current.idleSeconds = header.idleSeconds;
        current.frequency = header.frequency;
        current.offset = header.offset;
        if (header.database >= keyspace.databaseCount()) {
            throw damaged("it is in database " + header.database + ", but the directive databases is "
                    + keyspace.databaseCount());
        }
        Cell opened = open();
        if (opened.exists()) {
            throw damaged("it is there twice");
        }
        inKey = true;
        value.begin(opened, header.type, header.deadlineMs);
    }

    /** Old versions of Redis could save an empty collection. Its key is left out. */
    @Override
    public void endKey() {
        Cell built = Objects.requireNonNull(cell);
        if (built.exists()) {
            current.applyTo(built, keyspace.access());
        }
        inKey = false;
        keyspace.endCommand();
    }

    @Override
    public void expect(long members) {
        value.expect(members);
    }

    @Override
    public void text(Bytes text) {
        value.text(text);
    }

    @Override
    public void textPart(Bytes part, int offset, int totalBytes) {
        value.textPart(part, offset, totalBytes);
    }

    @Override
    public void element(Bytes element) {
        value.element(element);
    }

    @Override
    public void field(Bytes field, Bytes fieldValue, long deadlineMs) {
        value.field(field, fieldValue, deadlineMs);
    }

    @Override
    public void stream(StreamPart part) {
        value.stream(part);
    }

    @Override
    public void scored(Bytes member, double score) {
        value.scored(member, score);
    }

    @Override
    public void packed(Bytes elements, int count, int longestBytes) {
        value.packed(elements, count, longestBytes);
    }

    @Override
    public void integers(Bytes members, int width) {
        value.integers(members, width);
    }

    private Cell open() {
        cell = staging.database(current.database).create(current.key);
        return cell;
    }

    private DamagedFileException damaged(String reason) {
        return new DamagedFileException(
                current.offset, "the key " + KeyHeader.quote(current.key) + " cannot be loaded: " + reason);
    }
}
