package io.russet.sentinel.link;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.client.Resp;
import io.russet.sentinel.model.Numbers;
import java.net.ProtocolException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Cuts RESP2 replies out of a connection's bytes. What is not RESP, or passes a limit, fails the connection. */
final class ReplyDecoder extends ByteToMessageDecoder {
    static final int MAX_REPLY_BYTES = 1 << 20;
    static final int MAX_DEPTH = 8;

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) throws ProtocolException {
        int start = in.readerIndex();
        Resp reply;
        try {
            reply = value(in, 0);
        } catch (ProtocolException e) {
            in.skipBytes(in.readableBytes());
            throw e;
        }
        if (reply != null) {
            out.add(reply);
        } else if (in.writerIndex() - start > MAX_REPLY_BYTES) {
            in.skipBytes(in.readableBytes());
            throw new ProtocolException("a reply is longer than " + MAX_REPLY_BYTES + " bytes");
        } else {
            in.readerIndex(start);
        }
    }

    /** Null if it has not all arrived. */
    private static @Nullable Resp value(ByteBuf in, int depth) throws ProtocolException {
        int length = in.bytesBefore((byte) '\n');
        if (length < 0) {
            return null;
        }
        if (length < 2 || in.getByte(in.readerIndex() + length - 1) != '\r') {
            throw notResp();
        }
        byte type = in.readByte();
        String line = in.readCharSequence(length - 2, ISO_8859_1).toString();
        in.skipBytes(2);
        return switch (type) {
            case '+' -> new Resp.SimpleString(line);
            case '-' -> new Resp.SimpleError(line);
            case ':' -> new Resp.Int(number(line, Long.MIN_VALUE + 1, Long.MAX_VALUE));
            case '$' -> bulk(in, (int) number(line, -1, MAX_REPLY_BYTES));
            case '*' -> array(in, (int) number(line, -1, MAX_REPLY_BYTES), depth);
            default -> throw notResp();
        };
    }

    private static @Nullable Resp bulk(ByteBuf in, int length) {
        if (length < 0) {
            return new Resp.NullBulk();
        } else if (in.readableBytes() < length + 2) {
            return null;
        }
        byte[] content = new byte[length];
        in.readBytes(content).skipBytes(2);
        return new Resp.Bulk(Bytes.wrap(content));
    }

    private static @Nullable Resp array(ByteBuf in, int count, int depth) throws ProtocolException {
        if (depth == MAX_DEPTH) {
            throw new ProtocolException("a reply is nested more than " + MAX_DEPTH + " deep");
        }
        List<Resp> items = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            Resp item = value(in, depth + 1);
            if (item == null) {
                return null;
            }
            items.add(item);
        }
        return count < 0 ? new Resp.NullArray() : new Resp.Array(items);
    }

    private static long number(String text, long least, long most) throws ProtocolException {
        long number = Numbers.within(text, least, most);
        if (number == Numbers.INVALID) {
            throw notResp();
        }
        return number;
    }

    private static ProtocolException notResp() {
        return new ProtocolException("its reply is not RESP, or too long");
    }
}
