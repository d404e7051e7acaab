package io.russet.protocol.config;

import io.russet.protocol.bytes.Bytes;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the directives in a file, however an editor saved it. UTF-16 and UTF-32 become UTF-8. Any other bytes stay as
 * they are, since a password is compared byte for byte.
 */
public final class FileText {
    private static final String BYTE_ORDER_MARK = "\u00ef\u00bb\u00bf";

    private FileText() {}

    /** All of a small file, or nothing if there is none. Throws a {@link ConfigException} if it is larger. */
    public static byte[] contentOf(Path file, int maxBytes) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] content = in.readNBytes(maxBytes + 1);
            if (content.length > maxBytes) {
                throw new ConfigException(file + ": expected at most " + maxBytes + " bytes");
            }
            return content;
        } catch (NoSuchFileException e) {
            return new byte[0];
        }
    }

    public static List<ConfigLine> lines(String source, byte[] content) {
        List<String> plain = plainLines(source, content);
        List<ConfigLine> lines = new ArrayList<>();
        for (int i = 0; i < plain.size(); i++) {
            String line = plain.get(i).stripLeading();
            if (!line.isEmpty() && line.charAt(0) != '#') {
                lines.add(ConfigLine.parse(source, i + 1, line));
            }
        }
        return lines;
    }

    /** All lines as binary strings, without byte-order marks. The CR of a CRLF stays. */
    public static List<String> plainLines(String source, byte[] content) {
        String text = decode(source, content);
        char lineEnd = text.indexOf('\n') < 0 ? '\r' : '\n';
        List<String> lines = new ArrayList<>();
        for (int start = 0; start < text.length(); ) {
            int found = text.indexOf(lineEnd, start);
            int end = found < 0 ? text.length() : found;
            // Joining files leaves a mark at the start of any line.
            while (text.startsWith(BYTE_ORDER_MARK, start)) {
                start += BYTE_ORDER_MARK.length();
            }
            String line = text.substring(start, end);
            if (line.indexOf(0) >= 0) {
                throw new ConfigException(
                        source + ":" + (lines.size() + 1) + ": found a zero byte; expected a text file");
            }
            lines.add(line);
            start = end + 1;
        }
        return lines;
    }

    /** The whole text as a binary string. */
    public static String decode(String source, byte[] content) {
        String raw = Bytes.wrap(content).toString();
        String encoding = wideEncoding(raw);
        if (encoding == null) {
            return raw;
        }
        try {
            return ConfigText.encode(Charset.forName(encoding)
                    .newDecoder()
                    .decode(ByteBuffer.wrap(content))
                    .toString());
        } catch (CharacterCodingException e) {
            throw new ConfigException(source + ": starts as " + encoding + " but is not; save it as UTF-8", e);
        }
    }

    /** Without a byte-order mark, the zero half of the first character tells: every file starts in ASCII. */
    private static @Nullable String wideEncoding(String raw) {
        if (raw.startsWith("\377\376\0\0")) {
            return "UTF-32LE";
        }
        if (raw.startsWith("\0\0\376\377")) {
            return "UTF-32BE";
        }
        if (raw.startsWith("\377\376") || raw.startsWith("\0", 1)) {
            return "UTF-16LE";
        }
        return raw.startsWith("\376\377") || raw.startsWith("\0") ? "UTF-16BE" : null;
    }
}
