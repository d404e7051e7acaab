package io.russet.server.commands.sketch;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.changes.Effect;
import io.russet.server.command.Call;
import io.russet.server.command.CommandError;
import io.russet.server.commands.common.StringLimit;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.string.StringValue;
import io.russet.storage.value.WrongTypeException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * A scalable Bloom filter (Almeida and others, 2007) in one string: when a layer is full, a larger one with half its
 * error rate is added. The first has half the rate that was asked for, so all together stay below that. As a string it
 * is saved and replicated in forms that every Redis takes.
 *
 * <pre>
 * | "RBLOOM01" | error rate: 8 | expansion, or 0 for none: 8 | layer ... |      numbers are big-endian
 * layer   | items: 8 | capacity: 8 | probes: 4 | bytes: 4 | bits |
 * </pre>
 */
final class BloomFilter {
    private static final long MAGIC = 0x52424c4f4f4d3031L;
    private static final int HEADER_BYTES = 24;
    private static final int LAYER_HEADER_BYTES = 24;
    private static final long SEED = 0x5275737365744246L;

    /** Each adds a probe to every lookup, and its own share of them. */
    private static final int MAX_LAYERS = 256;

    private static final int MAX_PROBES = 2048;

    private final Call call;
    private final Cell cell;
    private final StringLimit limit;
    private final List<Layer> layers = new ArrayList<>();
    private final List<Object> changedBits = new ArrayList<>();
    private Settings settings;

    /** The capacity is that of the first layer. */
    record Settings(double errorRate, long capacity, long expansion) {
        static final Settings USUAL = new Settings(0.01, 100, 2);
    }

    private static final class Layer {
        final int offset;
        final long capacity;
        final int probes;
        final int bytes;
        long items;

        Layer(int offset, ByteBuffer header) {
            this.offset = offset;
            items = header.getLong();
            capacity = header.getLong();
            probes = header.getInt();
            bytes = header.getInt();
        }

        /** The place of one probe in the whole string. Each is mixed apart, by the finaliser of SplitMix64. */
        long bit(long hash, int probe) {
            long mixed = hash + (offset + (long) probe) * 0x9e3779b97f4a7c15L;
            mixed = (mixed ^ (mixed >>> 30)) * 0xbf58476d1ce4e5b9L;
            mixed = (mixed ^ (mixed >>> 27)) * 0x94d049bb133111ebL;
            return ((long) offset + LAYER_HEADER_BYTES) * Byte.SIZE
                    + ((mixed ^ (mixed >>> 31)) >>> 1) % ((long) bytes * Byte.SIZE);
        }
    }

    /** An absent key opens as a filter without layers. Any other string is of the wrong type. */
    BloomFilter(Call call, Cell cell, StringLimit limit) {
        this.call = call;
        this.cell = cell;
        this.limit = limit;
        settings = Settings.USUAL;
        if (!cell.exists()) {
            return;
        }
        ByteBuffer header = read(0, HEADER_BYTES);
        int length = cell.string().length();
        require(header.getLong() == MAGIC && length > HEADER_BYTES);
        for (int at = HEADER_BYTES; at < length; at += LAYER_HEADER_BYTES + last().bytes) {
            layers.add(new Layer(at, read(at, LAYER_HEADER_BYTES)));
            require(last().bytes > 0
                    && last().bytes <= length - at - LAYER_HEADER_BYTES
                    && last().capacity > 0
                    && last().probes > 0
                    && last().probes <= MAX_PROBES
                    && layers.size() <= MAX_LAYERS);
        }
        settings = new Settings(header.getDouble(), layers.get(0).capacity, header.getLong());
        require(settings.errorRate > 0 && settings.errorRate < 1 && settings.expansion >= 0);
    }

    void create(Settings wanted) {
        settings = wanted;
        addLayer(HEADER_BYTES, wanted.capacity);
        write(
                0,
                ByteBuffer.allocate(HEADER_BYTES)
                        .putLong(MAGIC)
                        .putDouble(wanted.errorRate)
                        .putLong(wanted.expansion)
                        .array());
    }

    boolean contains(Bytes item) {
        return contains(Murmur.hash(item, SEED));
    }

    /** Returns whether it is new. If it cannot be taken, throws a {@link CommandError} and changes nothing. */
    boolean add(Bytes item) {
        long hash = Murmur.hash(item, SEED);
        if (contains(hash)) {
            return false;
        }
        if (last().items >= last().capacity) {
            if (settings.expansion == 0) {
                throw CommandError.of("non scaling filter is full");
            }
            addLayer(cell.string().length(), (long) ((double) last().capacity * (double) settings.expansion));
        }
        Layer layer = last();
        StringValue string = cell.string();
        for (int probe = 0; probe < layer.probes; probe++) {
            long bit = layer.bit(hash, probe);
            if (!isSet(string, bit)) {
                string.write((int) (bit >>> 3), Bytes.wrap(new byte[] {
                    (byte) (string.byteAt(bit >>> 3) | 0x80 >>> (bit & 7))
                }));
                note("u1", bit, 1);
            }
        }
        string.write(
                layer.offset,
                Bytes.wrap(
                        ByteBuffer.allocate(Long.BYTES).putLong(++layer.items).array()));
        note("i64", (long) layer.offset * Byte.SIZE, layer.items);
        return true;
    }

    /** Due after the last {@link #add}. */
    void replicate() {
        if (!changedBits.isEmpty()) {
            call.replicateAs(Effect.of("BITFIELD", cell.key(), changedBits));
        }
    }

    long items() {
        return layers.stream().mapToLong(layer -> layer.items).sum();
    }

    long capacity() {
        return layers.stream().mapToLong(layer -> layer.capacity).sum();
    }

    int layerCount() {
        return layers.size();
    }

    long expansion() {
        return settings.expansion;
    }

    private boolean contains(long hash) {
        StringValue string = cell.string();
        for (int i = layers.size() - 1; i >= 0; i--) {
            Layer layer = layers.get(i);
            int probe = 0;
            while (probe < layer.probes && isSet(string, layer.bit(hash, probe))) {
                probe++;
            }
            if (probe == layer.probes) {
                return true;
            }
        }
        return false;
    }

    /** With k probes and k / ln 2 bits for each item, half the bits end up set, and the error rate is 2 to the -k. */
    private void addLayer(int offset, long capacity) {
        int probes = (int) Math.ceil(-Math.log(settings.errorRate) / Math.log(2)) + layers.size() + 1;
        double bytes = Math.ceil((double) capacity * probes / Math.log(2) / Long.SIZE) * Long.BYTES;
        if (bytes > (double) (limit.bytes(call) - offset - LAYER_HEADER_BYTES) || layers.size() == MAX_LAYERS) {
            throw CommandError.of("the filter would exceed proto-max-bulk-len, or " + MAX_LAYERS + " layers");
        }
        ByteBuffer header = ByteBuffer.allocate(LAYER_HEADER_BYTES)
                .putLong(0)
                .putLong(capacity)
                .putInt(probes)
                .putInt((int) bytes);
        write(offset + LAYER_HEADER_BYTES + (int) bytes - 1, new byte[1]);
        write(offset, header.array());
        layers.add(new Layer(offset, header.flip()));
    }

    private void write(int offset, byte[] bytes) {
        cell.string().write(offset, Bytes.wrap(bytes));
        call.replicateAs(Effect.of("SETRANGE", cell.key(), offset, Bytes.wrap(bytes)));
    }

    private void note(String type, long bit, long value) {
        if (call.isReplicating()) {
            changedBits.add(List.of("SET", type, bit, value));
        }
    }

    private ByteBuffer read(int offset, int length) {
        byte[] bytes = new byte[length];
        cell.string().copyPadded(offset, bytes, length);
        return ByteBuffer.wrap(bytes);
    }

    private Layer last() {
        return layers.get(layers.size() - 1);
    }

    private static boolean isSet(StringValue string, long bit) {
        return (string.byteAt(bit >>> 3) & 0x80 >>> (bit & 7)) != 0;
    }

    private static void require(boolean isFilter) {
        if (!isFilter) {
            throw new WrongTypeException();
        }
    }
}
