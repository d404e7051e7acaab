package io.russet.server.commands.common;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.resp.ReplyWriter;
import io.russet.server.command.Call;
import io.russet.storage.value.ElementVisitor;
import java.util.Collection;

/** Shapes of reply that many commands share. */
public final class Replies {
    private Replies() {}

    public static void array(Call call, Collection<Bytes> elements) {
        call.reply().array(elements.size());
        elements.forEach(call.reply()::bulk);
    }

    /** Of binary strings. */
    public static void texts(Call call, Collection<String> texts) {
        call.reply().array(texts.size());
        texts.forEach(call.reply()::bulk);
    }

    /** One entry of a map. */
    public static void field(ReplyWriter reply, String name, long value) {
        reply.bulk(name);
        reply.integer(value);
    }

    /** Writes each element that it is shown. */
    public static ElementVisitor eachBulk(Call call) {
        ReplyWriter reply = call.reply();
        return element -> {
            reply.bulk(element);
            return true;
        };
    }

    /** Writes each member that it is shown, in a pair with what {@code second} writes. */
    public static ElementVisitor eachPair(Call call, Runnable second) {
        ReplyWriter reply = call.reply();
        return element -> {
            reply.pair();
            reply.bulk(element);
            second.run();
            return true;
        };
    }
}
