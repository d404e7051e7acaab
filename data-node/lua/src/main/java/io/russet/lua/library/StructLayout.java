package io.russet.lua.library;

import io.russet.lua.value.Numbers;
import io.russet.lua.value.Text;
import io.russet.lua.vm.Args;

/** Walks a format of {@code struct}, field by field. Sizes are those of a 64-bit machine, and the default order is little-endian. */
final class StructLayout {
    private static final int MAX_INTEGER_BYTES = 32;

    /** The current field's letter. */
    int letter;

    int size;
    boolean bigEndian;

    private final Args args;
    private final Text format;
    private final int end;
    private int position;
    private int alignment = 1;

    StructLayout(Args args) {
        this.args = args;
        format = args.text(1);
        end = format.lengthBeforeZero();
    }

    /** Moves to the next field, and returns whether there is one. */
    boolean next() {
        while (position < end) {
            letter = format.at(position++);
            switch (letter) {
                case ' ' -> {}
                case '<', '>' -> bigEndian = letter == '>';
                case '!' -> align(number(Long.BYTES));
                default -> {
                    size = sizeOfField();
                    return true;
                }
            }
        }
        return false;
    }

    boolean isSigned() {
        return Character.isLowerCase(letter);
    }

    /** The bytes to skip before the field, if it would otherwise begin here. */
    int padding(long offset) {
        int unit = letter == 'c' ? 1 : Math.max(1, Math.min(size, alignment));
        return (int) ((unit - (offset & (unit - 1))) & (unit - 1));
    }

    private int sizeOfField() {
        return switch (letter) {
            case 'b', 'B', 'x' -> 1;
            case 'h', 'H' -> Short.BYTES;
            case 'f' -> Float.BYTES;
            case 'l', 'L', 'T', 'd' -> Long.BYTES;
            case 's' -> 0;
            case 'c' -> number(1);
            case 'i', 'I' -> {
                int bytes = number(Integer.BYTES);
                if (bytes > MAX_INTEGER_BYTES) {
                    throw args.error("integral size " + bytes + " is larger than limit of " + MAX_INTEGER_BYTES);
                }
                yield bytes;
            }
            default -> throw args.bad(1, "invalid format option '" + (char) letter + "'");
        };
    }

    private void align(int bytes) {
        if (Integer.bitCount(bytes) != 1) {
            throw args.error("alignment " + bytes + " is not a power of 2");
        }
        alignment = bytes;
    }

    private int number(int otherwise) {
        int start = position;
        long number = 0;
        while (position < end && Numbers.isDigit(format.at(position))) {
            number = number * 10 + format.at(position++) - '0';
            if (number > Integer.MAX_VALUE) {
                throw args.error("integral size overflow");
            }
        }
        return position == start ? otherwise : (int) number;
    }
}
