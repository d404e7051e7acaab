package io.russet.protocol.client;

import io.russet.protocol.bytes.Bytes;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.net.ProtocolException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Reads RESP2 and RESP3 values from a stream, which it buffers. Owned by one thread.
 *
 * <p>Memory follows the bytes that arrive, never a declared length. RESP3's streamed strings and aggregates, which
 * Redis does not send, are refused.
 */
public final class RespDecoder {
    public static final int MAX_LINE_BYTES = 1024 * 1024;
    public static final int MAX_BULK_BYTES = 512 * 1024 * 1024;
    public static final int MAX_ELEMENTS = 1 << 29;
    public static final int MAX_DEPTH = 128;

    private static final int BUFFER_BYTES = 16 * 1024;
    private static final int FORMAT_BYTES = 3;

    private final InputStream in;
    private final byte[] buffer = new byte[BUFFER_BYTES];
    private int position;
    private int limit;

    public RespDecoder(InputStream in) {
        this.in = in;
    }

    /**
     * Waits for the next whole value. A timeout before its first byte leaves the decoder usable.
     *
     * @throws EOFException if the stream ends first
     * @throws ProtocolException if the bytes are not RESP, or pass a limit
     */
    public Resp read() throws IOException {
        return value(0);
    }

    private Resp value(int depth) throws IOException {
        if (depth > MAX_DEPTH) {
            throw new ProtocolException("reply nested deeper than " + MAX_DEPTH);
        }
        int type = next();
        return switch (type) {
            case '+' -> new Resp.SimpleString(line());
            case '-' -> new Resp.SimpleError(line());
            case ':' -> new Resp.Int(integer(line()));
            case '$' -> bulkOrNull(line());
            case '*' -> arrayOrNull(line(), depth);
            case '_' -> {
                endOfLine();
                yield new Resp.Null();
            }
            case '#' -> bool(line());
            case ',' -> new Resp.Real(line());
            case '(' -> bigNumber(line());
            case '!' -> new Resp.BulkError(blob(line()));
            case '=' -> verbatim(blob(line()));
            case '%' -> map(depth);
            case '~' -> new Resp.Set(values(length(line(), MAX_ELEMENTS), depth));
            case '>' -> new Resp.Push(values(length(line(), MAX_ELEMENTS), depth));
            case '|' -> new Resp.Attributed(map(depth), value(depth + 1));
            default -> throw new ProtocolException(String.format("byte 0x%02x starts no RESP type", type));
        };
    }

    private Resp bulkOrNull(String header) throws IOException {
        return header.equals("-1") ? new Resp.NullBulk() : new Resp.Bulk(blob(header));
    }

    private Resp arrayOrNull(String header, int depth) throws IOException {
        return header.equals("-1") ? new Resp.NullArray() : new Resp.Array(values(length(header, MAX_ELEMENTS), depth));
    }

    private Resp.Map map(int depth) throws IOException {
        return new Resp.Map(values(2 * length(line(), MAX_ELEMENTS), depth));
    }

    private List<Resp> values(int count, int depth) throws IOException {
        List<Resp> values = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            values.add(value(depth + 1));
        }
        return Collections.unmodifiableList(values);
    }

    private Bytes blob(String header) throws IOException {
        int length = length(header, MAX_BULK_BYTES);
        ByteArrayOutputStream content = new ByteArrayOutputStream(Math.min(length, BUFFER_BYTES));
        while (content.size() < length) {
            fillIfEmpty();
            int count = Math.min(length - content.size(), limit - position);
            content.write(buffer, position, count);
            position += count;
        }
        endOfLine();
        return Bytes.wrap(content.toByteArray());
    }

    private String line() throws IOException {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        for (int b = next(); b != '\r'; b = next()) {
            if (line.size() == MAX_LINE_BYTES) {
                throw new ProtocolException("line longer than " + MAX_LINE_BYTES + " bytes");
            }
            line.write(b);
        }
        if (next() != '\n') {
            throw new ProtocolException("expected LF after CR");
        }
        return line.toString(StandardCharsets.ISO_8859_1);
    }

    private void endOfLine() throws IOException {
        if (next() != '\r' || next() != '\n') {
            throw new ProtocolException("expected CRLF after a value");
        }
    }

    private int next() throws IOException {
        fillIfEmpty();
        return buffer[position++] & 0xff;
    }

    private void fillIfEmpty() throws IOException {
        if (position == limit) {
            int count = in.read(buffer);
            if (count < 0) {
                throw new EOFException("the server closed the connection");
            }
            position = 0;
            limit = count;
        }
    }

    private static int length(String header, int max) throws ProtocolException {
        long length = integer(header);
        if (length < 0 || length > max) {
            throw new ProtocolException("length " + length + " is not between 0 and " + max);
        }
        return (int) length;
    }

    private static long integer(String line) throws ProtocolException {
        try {
            return Long.parseLong(line);
        } catch (NumberFormatException e) {
            throw new ProtocolException("expected an integer, got '" + line + "'");
        }
    }

    private static Resp bigNumber(String line) throws ProtocolException {
        try {
            return new Resp.BigNumber(new BigInteger(line));
        } catch (NumberFormatException e) {
            throw new ProtocolException("expected a big number, got '" + line + "'");
        }
    }

    private static Resp bool(String line) throws ProtocolException {
        if (!line.equals("t") && !line.equals("f")) {
            throw new ProtocolException("expected t or f, got '" + line + "'");
        }
        return new Resp.Bool(line.equals("t"));
    }

    private static Resp verbatim(Bytes content) throws ProtocolException {
        if (content.length() <= FORMAT_BYTES || content.at(FORMAT_BYTES) != ':') {
            throw new ProtocolException("verbatim string without a format");
        }
        return new Resp.Verbatim(
                content.slice(0, FORMAT_BYTES).toString(), content.slice(FORMAT_BYTES + 1, content.length()));
    }
}
