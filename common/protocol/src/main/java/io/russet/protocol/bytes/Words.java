package io.russet.protocol.bytes;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The words of an inline command or a configuration line.
 *
 * <p>Blanks separate words. Double quotes allow {@code \n \r \t \b \a \xHH}, and a backslash before anything else
 * stands for that byte. Single quotes allow only {@code \'}. A quote may open in the middle of a word, but must close
 * at its end. As in Redis, a zero byte ends the line.
 */
public final class Words {
    private static final String ESCAPE_LETTERS = "nrtba";
    private static final String ESCAPED_BYTES = "\n\r\t\b\007";
    private static final int END = 0;

    private final Bytes line;
    private int position;

    /** The words read so far, back to back. They are never longer than the line. */
    private final byte[] output;

    private int written;

    private Words(Bytes line) {
        this.line = line;
        this.output = new byte[line.length()];
    }

    /** Returns words that share nothing with the line, or null if its quotes are unbalanced. */
    public static @Nullable List<Bytes> split(Bytes line) {
        return new Words(line).readAll();
    }

    /** The double-quoted form, in printable ASCII, that {@link #split} reads back as one word. */
    public static String quote(Bytes word) {
        StringBuilder quoted = new StringBuilder(word.length() + 2).append('"');
        for (int i = 0; i < word.length(); i++) {
            byte b = word.at(i);
            int escape = ESCAPED_BYTES.indexOf(b);
            if (escape >= 0) {
                quoted.append('\\').append(ESCAPE_LETTERS.charAt(escape));
            } else if (b == '"' || b == '\\') {
                quoted.append('\\').append((char) b);
            } else if (b >= ' ' && b <= '~') {
                quoted.append((char) b);
            } else {
                HexFormat.of().toHexDigits(quoted.append("\\x"), b);
            }
        }
        return quoted.append('"').toString();
    }

    /** Whether C's {@code isspace} holds: space, tab, line feed, vertical tab, form feed or carriage return. */
    public static boolean isBlank(int b) {
        return b == ' ' || (b >= '\t' && b <= '\r');
    }

    private @Nullable List<Bytes> readAll() {
        List<Bytes> words = new ArrayList<>();
        while (peek(0) != END) {
            if (isBlank(peek(0))) {
                position++;
                continue;
            }
            int start = written;
            if (!readWord()) {
                return null;
            }
            words.add(new Bytes().point(output, start, written - start));
        }
        return words;
    }

    private boolean readWord() {
        // A vertical tab or form feed is skipped between words, but does not end one.
        for (int b = peek(0); b != END && b != ' ' && b != '\t' && b != '\r' && b != '\n'; b = peek(0)) {
            if (b == '"' || b == '\'') {
                return readQuoted(b);
            }
            emit(b, 1);
        }
        return true;
    }

    private boolean readQuoted(int quote) {
        position++;
        for (int b = peek(0); b != quote; b = peek(0)) {
            if (b == END) {
                return false;
            } else if (b == '\\' && peek(1) == quote) {
                emit(quote, 2);
            } else if (b == '\\' && quote == '"' && peek(1) != END) {
                readEscape();
            } else {
                emit(b, 1);
            }
        }
        position++;
        return peek(0) == END || isBlank(peek(0));
    }

    private void readEscape() {
        int letter = peek(1);
        if (letter == 'x' && HexFormat.isHexDigit(peek(2)) && HexFormat.isHexDigit(peek(3))) {
            emit(HexFormat.fromHexDigit(peek(2)) << 4 | HexFormat.fromHexDigit(peek(3)), 4);
        } else {
            int escape = ESCAPE_LETTERS.indexOf(letter);
            emit(escape < 0 ? letter : ESCAPED_BYTES.charAt(escape), 2);
        }
    }

    private int peek(int ahead) {
        return position + ahead < line.length() ? Byte.toUnsignedInt(line.at(position + ahead)) : END;
    }

    private void emit(int b, int consumed) {
        output[written++] = (byte) b;
        position += consumed;
    }
}
