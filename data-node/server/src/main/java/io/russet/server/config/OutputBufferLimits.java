package io.russet.server.config;

import io.russet.protocol.config.ConfigException;
import io.russet.protocol.config.Sizes;
import java.util.List;
import java.util.Locale;

/** How much unsent output each class of client may have. */
public record OutputBufferLimits(Limit normal, Limit replica, Limit pubsub) {
    static final OutputBufferLimits DEFAULT = new OutputBufferLimits(
            new Limit(0, 0, 0), new Limit(256L << 20, 64L << 20, 60), new Limit(32L << 20, 8L << 20, 60));

    /** A client is closed at the hard limit, or after that many seconds at the soft one. A size of 0 is no limit. */
    public record Limit(long hardBytes, long softBytes, long softSeconds) {}

    /** Groups of a class and its three numbers. A class that is not named keeps its limit. */
    static final class Groups extends Syntax<OutputBufferLimits> {
        private static final int GROUP_WORDS = 4;
        private static final String BAD_NUMBER =
                "Error in hard, soft or soft_seconds setting in buffer limit configuration.";

        @Override
        OutputBufferLimits parse(List<String> words, OutputBufferLimits current) {
            if (words.size() % GROUP_WORDS != 0) {
                throw new ConfigException("Wrong number of arguments in buffer limit configuration.");
            }
            Limit normal = current.normal();
            Limit replica = current.replica();
            Limit pubsub = current.pubsub();
            for (int at = 0; at < words.size(); at += GROUP_WORDS) {
                List<String> numbers = words.subList(at + 1, at + GROUP_WORDS);
                switch (words.get(at).toLowerCase(Locale.ROOT)) {
                    case "normal" -> normal = parseLimit(numbers);
                    case "replica", "slave" -> replica = parseLimit(numbers);
                    case "pubsub" -> pubsub = parseLimit(numbers);
                    default ->
                        throw new ConfigException("Invalid client class specified in buffer limit configuration.");
                }
            }
            return new OutputBufferLimits(normal, replica, pubsub);
        }

        @Override
        String render(OutputBufferLimits limits) {
            return "normal " + renderLimit(limits.normal()) + " slave " + renderLimit(limits.replica()) + " pubsub "
                    + renderLimit(limits.pubsub());
        }

        @Override
        boolean takesManyWords() {
            return true;
        }

        @Override
        String expected() {
            return "normal, replica or pubsub, then a hard size, a soft size and seconds, such as pubsub 32mb 8mb 60";
        }

        private static Limit parseLimit(List<String> numbers) {
            long hardBytes = Sizes.parse(numbers.get(0));
            long softBytes = Sizes.parse(numbers.get(1));
            if (hardBytes == Sizes.INVALID || softBytes == Sizes.INVALID) {
                throw new ConfigException(BAD_NUMBER);
            }
            return new Limit(hardBytes, softBytes, parseInteger(numbers.get(2), 0, Integer.MAX_VALUE, BAD_NUMBER));
        }

        private static String renderLimit(Limit limit) {
            return limit.hardBytes() + " " + limit.softBytes() + " " + limit.softSeconds();
        }
    }
}
