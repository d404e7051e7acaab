package io.russet.lua.library;

import io.russet.lua.value.LuaError;
import io.russet.lua.value.Numbers;
import io.russet.lua.value.Text;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * A pattern of the manual's section 5.4.1, as a row of items. A mistake in it becomes an item too, as Lua reports one only when a
 * match gets that far.
 */
final class Pattern {
    static final int MAX_CAPTURES = 32;
    static final int BYTES_PER_CHARACTER = 96;

    private static final String CLASS_LETTERS = "acdlpsuwxz";

    final Text source;
    final boolean anchored;
    final Item[] items;

    /** For each capture, the item that has last dealt with it: OPEN if it is never closed. */
    final List<Kind> captures = new ArrayList<>();

    private final int end;
    private int position;

    enum Kind {
        ONE,
        OPTIONAL,
        LONGEST_RUN,
        LONGEST_SOME,
        SHORTEST_RUN,
        OPEN,
        CLOSE,
        POSITION,
        BALANCED,
        FRONTIER,
        REPEATED_CAPTURE,
        END,
        MISTAKE
    }

    /** {@code number} is a capture's index, or the two characters that balance. */
    record Item(Kind kind, BitSet accepts, int number, String mistake) {
        static Item of(Kind kind, int number) {
            return new Item(kind, new BitSet(0), number, "");
        }
    }

    /** Unless {@code mayAnchor}, a leading {@code ^} stands for itself. */
    Pattern(Text source, boolean mayAnchor) {
        this.source = source;
        end = source.lengthBeforeZero();
        anchored = mayAnchor && take('^');
        List<Item> row = new ArrayList<>();
        try {
            while (position < end) {
                row.add(item());
            }
        } catch (LuaError e) {
            row.add(new Item(Kind.MISTAKE, new BitSet(0), 0, String.valueOf(e.value())));
        }
        items = row.toArray(Item[]::new);
    }

    private Item item() {
        if (take('(')) {
            require(captures.size() < MAX_CAPTURES, "too many captures");
            captures.add(take(')') ? Kind.POSITION : Kind.OPEN);
            return Item.of(Kind.OPEN, captures.size() - 1);
        }
        if (take(')')) {
            int capture = captures.lastIndexOf(Kind.OPEN);
            require(capture >= 0, "invalid pattern capture");
            captures.set(capture, Kind.CLOSE);
            return Item.of(Kind.CLOSE, capture);
        }
        if (position == end - 1 && take('$')) {
            return Item.of(Kind.END, 0);
        }
        if (peek(0) == '%' && (peek(1) == 'b' || peek(1) == 'f' || Numbers.isDigit(peek(1)))) {
            position += 2;
            return special(source.at(position - 1));
        }
        BitSet accepts = single();
        Kind kind = take('?')
                ? Kind.OPTIONAL
                : take('*')
                        ? Kind.LONGEST_RUN
                        : take('+') ? Kind.LONGEST_SOME : take('-') ? Kind.SHORTEST_RUN : Kind.ONE;
        return new Item(kind, accepts, 0, "");
    }

    private Item special(int letter) {
        if (letter == 'b') {
            require(position + 2 <= end, "unbalanced pattern");
            return Item.of(Kind.BALANCED, next() << Byte.SIZE | next());
        }
        if (letter == 'f') {
            require(peek(0) == '[', "missing '[' after '%f' in pattern");
            return new Item(Kind.FRONTIER, single(), 0, "");
        }
        int capture = letter - '1';
        require(
                capture >= 0 && capture < captures.size() && captures.get(capture) != Kind.OPEN,
                "invalid capture index");
        return Item.of(Kind.REPEATED_CAPTURE, capture);
    }

    private BitSet single() {
        BitSet accepts = new BitSet();
        if (take('.')) {
            accepts.set(0, 0x100);
        } else if (take('%')) {
            require(position < end, "malformed pattern (ends with '%')");
            addEscaped(accepts, next());
        } else if (take('[')) {
            addSet(accepts);
        } else {
            accepts.set(next());
        }
        return accepts;
    }

    /** The first character of a set never closes it. */
    private void addSet(BitSet accepts) {
        boolean negated = take('^');
        int length = 0;
        do {
            require(position + length < end, "malformed pattern (missing ']')");
            length += peek(length) == '%' ? 2 : 1;
        } while (peek(length) != ']');
        int close = position + length;
        while (position < close) {
            int first = next();
            if (first == '%') {
                addEscaped(accepts, next());
            } else if (position + 1 < close && take('-')) {
                accepts.set(first, Math.max(first, next() + 1));
            } else {
                accepts.set(first);
            }
        }
        position = close + 1;
        if (negated) {
            accepts.flip(0, 0x100);
        }
    }

    private static void addEscaped(BitSet accepts, int letter) {
        int lower = letter >= 'A' && letter <= 'Z' ? letter + ('a' - 'A') : letter;
        if (CLASS_LETTERS.indexOf(lower) < 0) {
            accepts.set(letter);
            return;
        }
        for (int code = 0; code <= 0xff; code++) {
            if ((code < 0x80 && isInClass(code, lower)) == (lower == letter)) {
                accepts.set(code);
            }
        }
    }

    private static boolean isInClass(int code, int letter) {
        return switch (letter) {
            case 'a' -> Character.isLetter(code);
            case 'c' -> Character.isISOControl(code);
            case 'd' -> Character.isDigit(code);
            case 'l' -> Character.isLowerCase(code);
            case 'p' -> code > ' ' && code < 0x7f && !Character.isLetterOrDigit(code);
            case 's' -> Numbers.isSpace(code);
            case 'u' -> Character.isUpperCase(code);
            case 'w' -> Character.isLetterOrDigit(code);
            case 'x' -> Character.digit(code, 16) >= 0;
            default -> code == 0;
        };
    }

    private static void require(boolean condition, String mistake) {
        if (!condition) {
            throw new LuaError(mistake);
        }
    }

    private boolean take(char character) {
        boolean present = peek(0) == character;
        position += present ? 1 : 0;
        return present;
    }

    private int next() {
        return source.at(position++);
    }

    private int peek(int ahead) {
        return position + ahead < end ? source.at(position + ahead) : 0;
    }
}
