package io.russet.server.bus;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.SlotSet;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Reads the bytes of {@link Layout}. All that it returns is safe to keep, to log and to write to {@code nodes.conf}. */
public final class PacketReader {
    /** A channel's name and a message together. */
    public static final int MAX_MESSAGE_BYTES = 32 << 20;

    /** So much of a packet tells its length and its type. */
    static final int PREFIX_BYTES = 16;

    /** Room for rumours of 10,000 nodes. */
    private static final int MAX_OTHER_BYTES = 2 << 20;

    private static final int MAX_NAME_LENGTH = 255;
    private static final List<Packet.Type> TYPES = List.of(Packet.Type.values());

    private final ByteBuffer in;
    private final boolean tls;

    /** Its message says what is wrong with the packet. */
    public static final class MalformedException extends RuntimeException {
        MalformedException(String message) {
            super(message, null, false, false);
        }
    }

    private PacketReader(ByteBuffer in, boolean tls) {
        this.in = in;
        this.tls = tls;
    }

    /** The length of the packet that begins so. Throws a {@link MalformedException}, before a large one has been waited for. */
    static int lengthOf(ByteBuffer prefix) {
        require(prefix.getInt(0) == Layout.SIGNATURE, "it has no bus signature");
        long length = Integer.toUnsignedLong(prefix.getInt(Layout.LENGTH_AT));
        Packet.Type type = typeOf(prefix.getChar(Layout.TYPE_AT));
        boolean isMessage = type == Packet.Type.PUBLISH || type == Packet.Type.PUBLISH_TO_SHARD;
        int most = isMessage ? Layout.HEADER_BYTES + 2 * Integer.BYTES + MAX_MESSAGE_BYTES : MAX_OTHER_BYTES;
        if (length < Layout.HEADER_BYTES || length > most) {
            throw new MalformedException(
                    "its length of " + length + " is not from " + Layout.HEADER_BYTES + " to " + most);
        }
        return (int) length;
    }

    /** The buffer holds one whole packet. {@code tls} is whether the bus speaks it. Throws a {@link MalformedException}. */
    public static Packet read(ByteBuffer bytes, boolean tls) {
        require(
                bytes.remaining() >= PREFIX_BYTES && lengthOf(bytes.slice()) == bytes.remaining(),
                "its length is wrong");
        try {
            return new PacketReader(bytes.slice(), tls).packet();
        } catch (BufferUnderflowException e) {
            throw new MalformedException("it is shorter than its content");
        }
    }

    private Packet packet() {
        take(2 * Integer.BYTES);
        require(in.getChar() == Layout.VERSION, "its version is not 1");
        int port = in.getChar();
        Packet.Type type = typeOf(in.getChar());
        int rumours = in.getChar();
        long currentEpoch = epoch();
        long configEpoch = epoch();
        long offset = Math.max(0, in.getLong());
        String id = id(text(Claim.ID_LENGTH));
        SlotSet slots = SlotSet.read(take(Layout.BITMAP_BYTES));
        String primaryId = text(Claim.ID_LENGTH);
        require(!primaryId.equals(id), "its sender follows itself");
        String ip = ip();
        int extensions = in.getChar();
        take(Layout.RESERVED_BYTES);
        boolean russet = in.getChar() == Layout.RUSSET_SIGNATURE;
        int ownMarks = in.getChar() & Layout.RUSSET_MARKS;
        long deployment = in.getLong();
        Endpoint endpoint = Endpoint.of(ip, port, in.getChar(), in.getChar(), tls);
        int flags = in.getChar();
        boolean down = in.get() != 0;
        int redisMarks = take(3).get();
        Packet.Body body = body(type, rumours, (redisMarks & Layout.HAS_EXTENSIONS) == 0 ? 0 : extensions);
        require(!in.hasRemaining(), "it is longer than its content");
        return new Packet(
                type,
                new Claim(id, primaryId.isEmpty() ? null : id(primaryId), currentEpoch, configEpoch, slots),
                endpoint,
                flags,
                (redisMarks & Layout.REDIS_MARKS) | Mark.CLUSTER_DOWN.when(down) | (russet ? ownMarks : 0),
                offset,
                russet ? deployment : 0,
                body);
    }

    private Packet.Body body(Packet.Type type, int rumours, int extensions) {
        return switch (type) {
            case PING, PONG, MEET -> news(rumours, extensions);
            case FAIL -> new Packet.Failure(id(text(Claim.ID_LENGTH)));
            case PUBLISH, PUBLISH_TO_SHARD -> {
                int channelLength = in.getInt();
                int textLength = in.getInt();
                yield new Packet.Message(Bytes.wrap(bytes(channelLength)), Bytes.wrap(bytes(textLength)));
            }
            case UPDATE -> {
                long epoch = epoch();
                yield new Packet.Update(id(text(Claim.ID_LENGTH)), epoch, SlotSet.read(take(Layout.BITMAP_BYTES)));
            }
            case VOTE_REQUEST, VOTE, HANDOVER -> new Packet.Empty();
            case MODULE, OTHER -> {
                take(in.remaining());
                yield new Packet.Empty();
            }
        };
    }

    private Packet.News news(int count, int extensions) {
        List<Packet.Rumour> rumours = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            rumours.add(rumour());
        }
        String hostname = "";
        String name = "";
        String shardId = "";
        Map<String, Long> forgotten = new LinkedHashMap<>();
        for (int i = 0; i < extensions; i++) {
            int length = in.getInt() - Layout.EXTENSION_HEADER_BYTES;
            int type = take(Integer.BYTES).getChar();
            require(length % Long.BYTES == 0, "an extension is not padded");
            PacketReader content = new PacketReader(take(length), tls);
            switch (type) {
                case Layout.HOSTNAME -> hostname = content.text(length);
                case Layout.NAME -> name = plainName(content.text(length));
                case Layout.SHARD_ID -> shardId = id(content.text(Claim.ID_LENGTH));
                case Layout.FORGOTTEN -> forgotten.put(id(content.text(Claim.ID_LENGTH)), content.in.getLong());
                default -> {}
            }
        }
        require(isHostname(hostname), "its host name is not valid");
        return new Packet.News(rumours, hostname, name, shardId, forgotten);
    }

    public static boolean isHostname(String text) {
        return text.length() <= MAX_NAME_LENGTH && Endpoint.isWord(text, ".-");
    }

    /** A node's name for people, without what would break a line of {@code nodes.conf}. */
    public static String plainName(String text) {
        return text.substring(0, Math.min(text.length(), MAX_NAME_LENGTH)).replaceAll("[^A-Za-z0-9._/-]", "_");
    }

    private Packet.Rumour rumour() {
        String id = id(text(Claim.ID_LENGTH));
        long pingSeconds = Integer.toUnsignedLong(in.getInt());
        long pongSeconds = Integer.toUnsignedLong(in.getInt());
        String ip = ip();
        int port = in.getChar();
        int busPort = in.getChar();
        int flags = in.getChar();
        int otherPort = take(Integer.BYTES).getChar();
        return new Packet.Rumour(id, Endpoint.of(ip, port, otherPort, busPort, tls), flags, pingSeconds, pongSeconds);
    }

    private long epoch() {
        long epoch = in.getLong();
        require(epoch >= 0 && epoch <= Claim.MAX_EPOCH, "an epoch is out of range");
        return epoch;
    }

    private String ip() {
        String ip = text(Layout.IP_BYTES);
        require(Endpoint.isIp(ip), "an address is not valid");
        return ip;
    }

    private static String id(String text) {
        require(Claim.isId(text) && text.equals(text.toLowerCase(Locale.ROOT)), "a node's id is not valid");
        return text;
    }

    private String text(int width) {
        String padded = new String(bytes(width), ISO_8859_1);
        int end = padded.indexOf(0);
        return end < 0 ? padded : padded.substring(0, end);
    }

    private byte[] bytes(int length) {
        ByteBuffer source = take(length);
        byte[] bytes = new byte[length];
        source.get(bytes);
        return bytes;
    }

    private ByteBuffer take(int length) {
        if (length < 0 || length > in.remaining()) {
            throw new BufferUnderflowException();
        }
        ByteBuffer part = in.slice(in.position(), length);
        in.position(in.position() + length);
        return part;
    }

    private static Packet.Type typeOf(int code) {
        return TYPES.get(Math.min(code, Packet.Type.OTHER.code()));
    }

    private static void require(boolean condition, String fault) {
        if (!condition) {
            throw new MalformedException(fault);
        }
    }
}
