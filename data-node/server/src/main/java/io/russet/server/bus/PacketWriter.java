package io.russet.server.bus;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.russet.protocol.bytes.Bytes;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Turns a packet into the bytes of {@link Layout}. */
public final class PacketWriter {
    private final ByteBuffer out;
    private final boolean tls;

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Extension(int type, byte[] content) {
        /** A text needs a zero byte after it. */
        int bytes() {
            int end = type == Layout.HOSTNAME || type == Layout.NAME ? 1 : 0;
            return Layout.EXTENSION_HEADER_BYTES + ((content.length + end + 7) & ~7);
        }
    }

    private PacketWriter(int bytes, boolean tls) {
        this.tls = tls;
        out = ByteBuffer.allocate(bytes);
    }

    /** {@code tls} is whether the bus speaks it. */
    public static byte[] write(Packet packet, boolean tls) {
        PacketWriter writer = new PacketWriter(sizeOf(packet), tls);
        List<Extension> extensions = extensionsOf(packet);
        writer.header(packet, extensions.size());
        writer.body(packet.body());
        extensions.forEach(writer::extension);
        return writer.out.array();
    }

    public static int sizeOf(Packet packet) {
        int bytes = Layout.HEADER_BYTES;
        if (packet.body() instanceof Packet.News news) {
            bytes += news.rumours().size() * Layout.RUMOUR_BYTES;
            bytes += extensionsOf(packet).stream().mapToInt(Extension::bytes).sum();
        } else if (packet.body() instanceof Packet.Message message) {
            bytes += 2 * Integer.BYTES
                    + message.channel().length()
                    + message.text().length();
        } else if (packet.body() instanceof Packet.Failure) {
            bytes += Claim.ID_LENGTH;
        } else if (packet.body() instanceof Packet.Update) {
            bytes += Layout.UPDATE_BYTES;
        }
        return bytes;
    }

    private static List<Extension> extensionsOf(Packet packet) {
        List<Extension> extensions = new ArrayList<>();
        if (packet.body() instanceof Packet.News news) {
            extensions.add(new Extension(Layout.HOSTNAME, news.hostname().getBytes(ISO_8859_1)));
            extensions.add(new Extension(Layout.NAME, news.name().getBytes(ISO_8859_1)));
            extensions.add(new Extension(Layout.SHARD_ID, news.shardId().getBytes(ISO_8859_1)));
            extensions.removeIf(extension -> extension.content.length == 0);
            news.forgotten().forEach((id, seconds) -> {
                ByteBuffer content = ByteBuffer.allocate(Claim.ID_LENGTH + Long.BYTES);
                extensions.add(new Extension(
                        Layout.FORGOTTEN,
                        content.put(id.getBytes(ISO_8859_1)).putLong(seconds).array()));
            });
        }
        return extensions;
    }

    private void header(Packet packet, int extensions) {
        Claim claim = packet.claim();
        out.putInt(Layout.SIGNATURE).putInt(out.capacity());
        shorts(Layout.VERSION, packet.endpoint().port(tls), packet.type().code());
        shorts(packet.body() instanceof Packet.News news ? news.rumours().size() : 0);
        out.putLong(claim.currentEpoch()).putLong(claim.configEpoch()).putLong(packet.offset());
        text(claim.id(), Claim.ID_LENGTH);
        padded(claim.slots().bitmap(), Layout.BITMAP_BYTES);
        text(Objects.requireNonNullElse(claim.primaryId(), ""), Claim.ID_LENGTH);
        text(packet.endpoint().ip(), Layout.IP_BYTES);
        shorts(extensions);
        text("", Layout.RESERVED_BYTES);
        shorts(packet.has(Mark.RUSSET) ? Layout.RUSSET_SIGNATURE : 0, packet.marks() & Layout.RUSSET_MARKS);
        out.putLong(packet.deployment());
        shorts(packet.endpoint().port(!tls), packet.endpoint().busPort(), packet.flags());
        out.put((byte) (packet.has(Mark.CLUSTER_DOWN) ? 1 : 0));
        // Set even if there are none, as later versions of Redis send extensions only to nodes that set it.
        out.put((byte) (Layout.HAS_EXTENSIONS | (packet.marks() & Layout.REDIS_MARKS)));
        shorts(0);
    }

    private void body(Packet.Body body) {
        if (body instanceof Packet.News news) {
            news.rumours().forEach(this::rumour);
        } else if (body instanceof Packet.Failure failure) {
            text(failure.id(), Claim.ID_LENGTH);
        } else if (body instanceof Packet.Message message) {
            out.putInt(message.channel().length()).putInt(message.text().length());
            for (Bytes part : List.of(message.channel(), message.text())) {
                out.put(part.array(), part.offset(), part.length());
            }
        } else if (body instanceof Packet.Update update) {
            out.putLong(update.configEpoch());
            text(update.id(), Claim.ID_LENGTH);
            padded(update.slots().bitmap(), Layout.BITMAP_BYTES);
        }
    }

    private void rumour(Packet.Rumour rumour) {
        Endpoint endpoint = rumour.endpoint();
        text(rumour.id(), Claim.ID_LENGTH);
        out.putInt((int) rumour.pingSeconds()).putInt((int) rumour.pongSeconds());
        text(endpoint.ip(), Layout.IP_BYTES);
        shorts(endpoint.port(tls), endpoint.busPort(), rumour.flags(), endpoint.port(!tls), 0);
    }

    private void extension(Extension extension) {
        out.putInt(extension.bytes());
        shorts(extension.type, 0);
        padded(extension.content, extension.bytes() - Layout.EXTENSION_HEADER_BYTES);
    }

    private void shorts(int... values) {
        for (int value : values) {
            out.putShort((short) value);
        }
    }

    private void text(String text, int width) {
        padded(text.getBytes(ISO_8859_1), width);
    }

    private void padded(byte[] content, int width) {
        out.put(content).position(out.position() + width - content.length);
    }
}
