package io.russet.server.changes;

import io.russet.protocol.bytes.Bytes;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * A command that takes on copies of many arguments, and allocates nothing for each once it has been used. With hundreds of elements to
 * a command, all that is done for each command costs nearly nothing, even in a JVM that has not compiled it yet.
 */
public final class GatheredCommand {
    private static final int MAX_WORDS = 1024;
    private static final int MAX_BYTES = 1 << 20;
    private static final int MIN_BYTES = 256;

    private final List<Bytes> words = new ArrayList<>();
    private int count;
    private byte[] content = new byte[MIN_BYTES];
    private int filled;
    private long totalBytes;

    public boolean isEmpty() {
        return count == 0;
    }

    public boolean isFull() {
        return count >= MAX_WORDS || totalBytes >= MAX_BYTES;
    }

    public void add(Bytes word) {
        if (count == words.size()) {
            words.add(new Bytes());
        }
        int length = word.length();
        if (length > content.length - filled) {
            // Earlier words keep the old array.
            content = new byte[Math.max(length, Math.min(MAX_BYTES, 4 * Math.min(MAX_BYTES, content.length)))];
            filled = 0;
        }
        System.arraycopy(word.array(), word.offset(), content, filled, length);
        words.get(count++).point(content, filled, length);
        filled += length;
        totalBytes += length;
    }

    /** Unless it is empty, which it is afterwards. The words are valid only during the call. */
    public void flushTo(Consumer<List<Bytes>> commands) {
        if (count > 0) {
            commands.accept(words.subList(0, count));
            if (totalBytes > 2L * MAX_BYTES) {
                words.clear();
                content = new byte[MIN_BYTES];
            }
            count = 0;
            filled = 0;
            totalBytes = 0;
        }
    }
}
