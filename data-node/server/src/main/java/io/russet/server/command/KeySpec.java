package io.russet.server.command;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.Integers;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.ToIntFunction;

/** Where some of a command's keys are among its arguments. */
public sealed interface KeySpec {
    KeyUse use();

    /** Reports the keys' indexes, or returns false if the arguments do not fit. */
    boolean locate(List<Bytes> arguments, IntConsumer keys);

    /** {@code last} counts from {@code first}, or if negative from the end of the arguments. */
    record Range(KeyUse use, int first, int last, int step) implements KeySpec {
        public int lastIndex(int argumentCount) {
            return last < 0 ? argumentCount + last : first + last;
        }

        @Override
        public boolean locate(List<Bytes> arguments, IntConsumer keys) {
            for (int i = first; i <= lastIndex(arguments.size()); i += step) {
                keys.accept(i);
            }
            return true;
        }
    }

    record Counted(KeyUse use, int countIndex, int step) implements KeySpec {
        @Override
        public boolean locate(List<Bytes> arguments, IntConsumer keys) {
            long count = Integers.parse(arguments.get(countIndex));
            return count > 0
                    && count <= (arguments.size() - countIndex - 1) / step
                    && new Range(use, countIndex + 1, ((int) count - 1) * step, step).locate(arguments, keys);
        }
    }

    /** Keys that follow a keyword and replace those at fixed places. The finder returns the index of the first, or 0. */
    record AfterKeyword(KeyUse use, String keyword, ToIntFunction<List<Bytes>> finder) implements KeySpec {
        @Override
        public boolean locate(List<Bytes> arguments, IntConsumer keys) {
            int first = finder.applyAsInt(arguments);
            return first == 0 || new Range(use, first, -1, 1).locate(arguments, keys);
        }
    }

    /** The first half of what follows {@code STREAMS}, which is not before {@code earliest}. The finder is as above. */
    record Streams(int earliest, ToIntFunction<List<Bytes>> finder) implements KeySpec {
        @Override
        public KeyUse use() {
            return KeyUse.READ;
        }

        @Override
        public boolean locate(List<Bytes> arguments, IntConsumer keys) {
            int first = finder.applyAsInt(arguments);
            int count = (arguments.size() - first) / 2;
            return first > 0 && count > 0 && new Range(use(), first, count - 1, 1).locate(arguments, keys);
        }
    }

    /** The key after a keyword, which is not before {@code earliest}. Each of several is reported. */
    record Keyword(KeyUse use, String keyword, int earliest) implements KeySpec {
        @Override
        public boolean locate(List<Bytes> arguments, IntConsumer keys) {
            for (int i = earliest; i < arguments.size() - 1; i++) {
                if (arguments.get(i).is(keyword)) {
                    keys.accept(++i);
                }
            }
            return true;
        }
    }

    /** A key that only the command's own syntax can find. The finder returns its index, or 0 if there is none. */
    record Irregular(KeyUse use, ToIntFunction<List<Bytes>> finder) implements KeySpec {
        @Override
        public boolean locate(List<Bytes> arguments, IntConsumer keys) {
            int index = finder.applyAsInt(arguments);
            if (index > 0) {
                keys.accept(index);
            }
            return true;
        }
    }
}
