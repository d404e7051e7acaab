package io.russet.server.config;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.config.ConfigException;
import io.russet.protocol.config.Sizes;
import io.russet.protocol.number.Integers;
import java.util.List;

/** The limit on all clients' buffers together: a size, or a percentage of {@code maxmemory}. The other one is 0. */
public record ClientMemoryLimit(long fixedBytes, int percent) {
    static final ClientMemoryLimit NONE = new ClientMemoryLimit(0, 0);

    /** The limit in force, or 0 for none. */
    public long bytes(long maxmemory) {
        return percent == 0 ? fixedBytes : maxmemory / 100 * percent + maxmemory % 100 * percent / 100;
    }

    static final class SizeOrPercent extends Syntax<ClientMemoryLimit> {
        @Override
        ClientMemoryLimit parse(List<String> words, ClientMemoryLimit current) {
            String word = words.get(0);
            boolean relative = word.endsWith("%");
            long amount = relative ? Integers.parse(Bytes.latin1(word).slice(0, word.length() - 1)) : Sizes.parse(word);
            if (amount < 0) {
                throw new ConfigException("argument must be a memory or percent value");
            }
            if (relative && amount > 100) {
                throw new ConfigException("percentage argument must be less or equal to 100");
            }
            return relative ? new ClientMemoryLimit(0, (int) amount) : new ClientMemoryLimit(amount, 0);
        }

        @Override
        String render(ClientMemoryLimit limit) {
            return limit.percent() == 0 ? Long.toString(limit.fixedBytes()) : limit.percent() + "%";
        }

        @Override
        String expected() {
            return "one size, such as 1gb, or a percentage of maxmemory up to 100%";
        }
    }
}
