package io.russet.protocol.bytes;

/**
 * Redis's glob patterns: {@code *}, {@code ?}, {@code [a-z]}, {@code [^abc]} and {@code \} before a literal.
 *
 * <p>No pattern is invalid. A class that is never closed ends with the pattern, a reversed range counts as the range
 * the right way round, and a range compares signed bytes, as Redis does on x86. Empty text matches only the empty
 * pattern, not even {@code *}: KEYS and SCAN treat that pattern apart.
 *
 * <p>Everything but a star stands for exactly one byte, so only the latest star ever needs to take more text. That
 * bounds the work by pattern length times text length, with no recursion and no allocation.
 */
public final class Glob {
    private static final int MISMATCH = -1;

    private Glob() {}

    public static boolean matches(Bytes pattern, Bytes text) {
        return match(pattern, text, false);
    }

    /** Ignores the case of ASCII letters, except of one that is escaped inside a class. */
    public static boolean matchesIgnoringCase(Bytes pattern, Bytes text) {
        return match(pattern, text, true);
    }

    private static boolean match(Bytes pattern, Bytes text, boolean foldCase) {
        if (text.isEmpty()) {
            return pattern.isEmpty();
        }
        int element = 0;
        int position = 0;
        int retryElement = MISMATCH;
        int retryPosition = 0;
        while (position < text.length()) {
            int afterStars = skipStars(pattern, element);
            if (afterStars > element) {
                if (afterStars == pattern.length()) {
                    return true;
                }
                retryElement = afterStars;
                retryPosition = position;
            }
            element = accept(pattern, afterStars, text.at(position++), foldCase);
            if (element == MISMATCH) {
                if (retryElement == MISMATCH) {
                    return false;
                }
                element = retryElement;
                position = ++retryPosition;
            }
        }
        return skipStars(pattern, element) == pattern.length();
    }

    private static int skipStars(Bytes pattern, int from) {
        int at = from;
        while (at < pattern.length() && pattern.at(at) == '*') {
            at++;
        }
        return at;
    }

    /** Returns where the next element starts if the one at {@code element} stands for the byte. */
    private static int accept(Bytes pattern, int element, byte candidate, boolean foldCase) {
        if (element == pattern.length()) {
            return MISMATCH;
        }
        byte first = pattern.at(element);
        if (first == '?') {
            return element + 1;
        }
        if (first == '[') {
            return acceptInClass(pattern, element + 1, candidate, foldCase);
        }
        int literal = first == '\\' && element + 1 < pattern.length() ? element + 1 : element;
        return fold(pattern.at(literal), foldCase) == fold(candidate, foldCase) ? literal + 1 : MISMATCH;
    }

    private static int acceptInClass(Bytes pattern, int start, byte candidate, boolean foldCase) {
        int end = pattern.length();
        boolean negated = start < end && pattern.at(start) == '^';
        int folded = fold(candidate, foldCase);
        boolean member = false;
        int at = negated ? start + 1 : start;
        while (at < end && pattern.at(at) != ']') {
            byte first = pattern.at(at);
            if (first == '\\' && at + 1 < end) {
                member |= pattern.at(at + 1) == candidate;
                at += 2;
            } else {
                boolean range = at + 2 < end && pattern.at(at + 1) == '-';
                byte last = range ? pattern.at(at + 2) : first;
                member |= folded >= fold(first < last ? first : last, foldCase)
                        && folded <= fold(first < last ? last : first, foldCase);
                at += range ? 3 : 1;
            }
        }
        return member == negated ? MISMATCH : Math.min(at + 1, end);
    }

    private static int fold(byte b, boolean foldCase) {
        return foldCase ? Bytes.lowerCase(b) : b;
    }
}
