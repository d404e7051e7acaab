package io.russet.server.commands.admin;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.resp.ReplyWriter;
import io.russet.server.command.Call;
import io.russet.server.command.CommandError;
import io.russet.server.command.Request;
import java.util.Locale;
import java.util.function.Consumer;

/** DEBUG PROTOCOL. Client libraries test their parsers against these exact values, so they are Redis's. */
final class ProtocolSamples {
    private static final int ELEMENTS = 3;

    private ProtocolSamples() {}

    static void write(Call call) {
        ReplyWriter reply = call.reply();
        switch (Request.excerpt(call.arg(2)).toLowerCase(Locale.ROOT)) {
            case "string" -> reply.bulk("Hello World");
            case "integer" -> reply.integer(12345);
            case "double" -> reply.real(3.141);
            case "bignum" -> reply.bigNumber("1234567999999999999999999999999999999");
            case "null" -> reply.nil();
            case "true" -> reply.bool(true);
            case "false" -> reply.bool(false);
            case "verbatim" -> reply.verbatim("This is a verbatim\nstring");
            case "array" -> numbers(reply, reply::array, false);
            case "set" -> numbers(reply, reply::set, false);
            case "map" -> numbers(reply, reply::map, true);
            case "attrib" -> attributed(reply);
            case "push" -> pushed(reply);
            default ->
                throw CommandError.of("Wrong protocol type name. Please use one of the following: "
                        + "string|integer|double|bignum|null|array|set|map|attrib|push|verbatim|true|false");
        }
    }

    private static void numbers(ReplyWriter reply, Consumer<Integer> header, boolean withValues) {
        header.accept(ELEMENTS);
        for (int i = 0; i < ELEMENTS; i++) {
            reply.integer(i);
            if (withValues) {
                reply.bool(i == 1);
            }
        }
    }

    private static void attributed(ReplyWriter reply) {
        if (reply.isResp3()) {
            reply.raw(Bytes.latin1("|1\r\n"));
            reply.bulk("key-popularity");
            reply.array(2);
            reply.bulk("key:123");
            reply.integer(90);
        }
        reply.bulk("Some real reply following the attribute");
    }

    private static void pushed(ReplyWriter reply) {
        if (!reply.isResp3()) {
            throw CommandError.of("RESP2 is not supported by this command");
        }
        reply.bulk("Some real reply following the push reply");
        reply.push(2);
        reply.bulk("server-cpu-usage");
        reply.integer(42);
    }
}
