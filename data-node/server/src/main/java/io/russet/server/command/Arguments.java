package io.russet.server.command;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.resp.RequestBatch;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.RandomAccess;

/** The words of the request being run, as reused windows on the buffer that it arrived in. */
public final class Arguments extends AbstractList<Bytes> implements RandomAccess {
    private static final int POOLED = 64;
    private static final byte[] NONE = {};

    private final Bytes[] pool = new Bytes[POOLED];
    private Bytes[] words = pool;
    private int count;
    private int highWater;

    public Arguments() {
        Arrays.setAll(pool, unused -> new Bytes());
    }

    public static List<Bytes> copyOf(List<Bytes> words) {
        List<Bytes> copy = new ArrayList<>(words.size());
        for (Bytes word : words) {
            copy.add(word.copy());
        }
        return copy;
    }

    public long totalBytes() {
        long bytes = 0;
        for (int i = 0; i < count; i++) {
            bytes += words[i].length();
        }
        return bytes;
    }

    public void load(RequestBatch batch, int request) {
        int first = batch.firstArgument(request);
        prepare(batch.argumentCount(request));
        for (int i = 0; i < count; i++) {
            words[i].point(batch.data(), batch.offset(first + i), batch.length(first + i));
        }
    }

    public void load(List<Bytes> request) {
        prepare(request.size());
        for (int i = 0; i < count; i++) {
            Bytes word = request.get(i);
            words[i].point(word.array(), word.offset(), word.length());
        }
    }

    /** Lets go of the buffers that it has looked at. */
    public void release() {
        for (int i = 0; i < Math.min(highWater, POOLED); i++) {
            pool[i].point(NONE, 0, 0);
        }
        words = pool;
        count = 0;
        highWater = 0;
    }

    @Override
    public Bytes get(int index) {
        return words[Objects.checkIndex(index, count)];
    }

    @Override
    public int size() {
        return count;
    }

    private void prepare(int wanted) {
        if (wanted > words.length) {
            Bytes[] more = Arrays.copyOf(words, wanted);
            for (int i = words.length; i < wanted; i++) {
                more[i] = new Bytes();
            }
            words = more;
        }
        count = wanted;
        highWater = Math.max(highWater, wanted);
    }
}
