package io.russet.server.rdb;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.util.HexFormat;

/** Files and payloads spelled out byte by byte, without the code under test. */
final class Handmade {
    private Handmade() {}

    /** Words are hexadecimal bytes, or after {@code '} a string with its one-byte length. */
    static byte[] bytes(String words) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        for (String word : words.strip().split("\\s+")) {
            if (word.startsWith("'")) {
                out.write(word.length() - 1);
                out.writeBytes(word.substring(1).getBytes(ISO_8859_1));
            } else {
                out.writeBytes(HexFormat.of().parseHex(word));
            }
        }
        return out.toByteArray();
    }

    /** Versions before 5 have no checksum. */
    static byte[] file(String signature, String records) {
        byte[] content = join(signature.getBytes(ISO_8859_1), bytes(records + " ff"));
        return signature.matches("REDIS000[1-4]") ? content : checksummed(content);
    }

    static byte[] payload(byte[] value, int version) {
        return checksummed(join(value, new byte[] {(byte) version, 0}));
    }

    static byte[] checksummed(byte[] content) {
        long crc = crc(content);
        byte[] footer = new byte[Long.BYTES];
        for (int i = 0; i < footer.length; i++) {
            footer[i] = (byte) (crc >>> (8 * i));
        }
        return join(content, footer);
    }

    static long crc(byte[] content) {
        long polynomial = Long.reverse(0xad93d23594c935a9L);
        long crc = 0;
        for (byte next : content) {
            crc ^= next & 0xff;
            for (int bit = 0; bit < 8; bit++) {
                crc = (crc >>> 1) ^ (-(crc & 1) & polynomial);
            }
        }
        return crc;
    }

    static byte[] join(byte[]... parts) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        for (byte[] part : parts) {
            out.writeBytes(part);
        }
        return out.toByteArray();
    }
}
