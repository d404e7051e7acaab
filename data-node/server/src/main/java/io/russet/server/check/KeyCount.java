package io.russet.server.check;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.rdb.KeyHeader;
import io.russet.server.rdb.RdbHandler;
import io.russet.storage.value.ValueSlot;

/** Counts the keys of an RDB, and notes who wrote it. */
final class KeyCount implements RdbHandler {
    private final long nowMs;
    private String writer = "";
    private long keys;
    private long expiring;
    private long expired;

    KeyCount(long nowMs) {
        this.nowMs = nowMs;
    }

    @Override
    public void headerField(String name, Bytes value) {
        switch (name) {
            case "redis-ver" -> writer = writer.isEmpty() ? " by Redis " + KeyHeader.quote(value) : writer;
            case "valkey-ver" -> writer = " by Valkey " + KeyHeader.quote(value);
            case "russet-ver" -> writer = " by Russet " + KeyHeader.quote(value);
            default -> {}
        }
    }

    @Override
    public void beginKey(KeyHeader header) {
        keys++;
        if (header.deadlineMs != ValueSlot.NO_DEADLINE) {
            expiring++;
            expired += header.deadlineMs < nowMs ? 1 : 0;
        }
    }

    String summary(int version) {
        return "RDB version " + version + writer + ": " + keys + " keys, " + expiring + " with a deadline, " + expired
                + " already expired";
    }
}
