package io.russet.nodeapi.link;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.client.Resp;
import io.russet.service.api.Problem;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Any bytes as text, and back. UTF-8 that shows as itself stays; a backslash is doubled, and every other byte is <code>\xNN</code>. So no name can
 * pass for another, or steer a terminal or a page's direction. The empty key is <code>\&amp;</code>, as a parameter cannot be empty.
 */
public final class Shown {
    private static final String NOTHING = "\\&";
    private static final int MAX_CHARACTER_BYTES = 4;
    private static final Pattern ESCAPE = Pattern.compile("\\\\(\\\\|&|x\\p{XDigit}{2})?");

    private Shown() {}

    public static String key(Bytes key) {
        return key.isEmpty() ? NOTHING : bytes(key);
    }

    public static String text(String text) {
        return bytes(Bytes.utf8(text));
    }

    /** Of any kind of string. */
    public static String of(Resp string) {
        return string instanceof Resp.Bulk bulk ? bytes(bulk.bytes()) : text(string.text());
    }

    public static String bytes(Bytes bytes) {
        StringBuilder text = new StringBuilder();
        for (int at = 0; at < bytes.length(); ) {
            int lead = bytes.at(at) & 0xff;
            int length = Math.max(1, Math.min(MAX_CHARACTER_BYTES, Integer.numberOfLeadingZeros(~(lead << 24))));
            Bytes piece = bytes.slice(at, Math.min(bytes.length(), at + length));
            String character = new String(piece.array(), piece.offset(), piece.length(), UTF_8);
            if (isVisible(character.codePointAt(0)) && Bytes.utf8(character).equals(piece)) {
                text.append(lead == '\\' ? "\\\\" : character);
                at += length;
            } else {
                text.append("\\x").append(HexFormat.of().toHexDigits((byte) lead));
                at++;
            }
        }
        return text.toString();
    }

    /** The inverse. Throws a {@link Problem} that names the field. */
    public static Bytes parse(String field, String text) {
        return Bytes.latin1(ESCAPE.matcher(Bytes.utf8(text).toString()).replaceAll(escape -> {
            String code = escape.group(1);
            if (code == null) {
                throw Problem.inField(field, "expected \\\\ for a backslash, or \\xNN for a byte");
            }
            String meant = code.length() > 1 ? Character.toString(Integer.parseInt(code.substring(1), 16)) : code;
            return code.equals("&") ? "" : Matcher.quoteReplacement(meant);
        }));
    }

    private static boolean isVisible(int codePoint) {
        return switch (Character.getType(codePoint)) {
            case Character.CONTROL,
                    Character.FORMAT,
                    Character.PRIVATE_USE,
                    Character.UNASSIGNED,
                    Character.LINE_SEPARATOR,
                    Character.PARAGRAPH_SEPARATOR -> false;
            case Character.SPACE_SEPARATOR -> codePoint == ' ';
            default -> true;
        };
    }
}
