package io.russet.server.commands.admin;

import io.russet.protocol.resp.ReplyWriter;
import io.russet.server.command.Command;
import io.russet.server.command.Flag;
import io.russet.server.command.KeySpec;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Writes a command as COMMAND INFO shows it. */
final class CommandDescription {
    private CommandDescription() {}

    static void write(ReplyWriter reply, Command command) {
        KeySpec.Range keys = command.leadingKeys();
        reply.array(10);
        reply.bulk(command.fullName());
        reply.integer(command.arity());
        statusSet(
                reply,
                Arrays.stream(Flag.values())
                        .filter(command::has)
                        .map(CommandDescription::word)
                        .toList());
        reply.integer(keys == null ? 0 : keys.first());
        reply.integer(keys == null ? 0 : keys.last() < 0 ? keys.last() : keys.first() + keys.last());
        reply.integer(keys == null ? 0 : keys.step());
        statusSet(
                reply,
                command.categories().stream()
                        .map(category -> "@" + word(category))
                        .toList());
        reply.set(command.tips().size());
        command.tips().forEach(tip -> reply.bulk(tip.text));
        reply.set(command.keys().size());
        command.keys().forEach(spec -> write(reply, spec));
        if (command.subcommands().isEmpty()) {
            reply.set(0);
        } else {
            reply.array(command.subcommands().size());
        }
        command.subcommands().forEach(subcommand -> write(reply, subcommand));
    }

    static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    static void statusSet(ReplyWriter reply, List<String> words) {
        reply.set(words.size());
        words.forEach(reply::status);
    }

    private static void write(ReplyWriter reply, KeySpec spec) {
        reply.map(3);
        reply.bulk("flags");
        statusSet(reply, spec.use().flags());
        if (spec instanceof KeySpec.Range range) {
            step(reply, "begin_search", "index", List.of("index"), range.first());
            step(reply, "find_keys", "range", List.of("lastkey", "keystep", "limit"), range.last(), range.step(), 0);
        } else if (spec instanceof KeySpec.Counted counted) {
            step(reply, "begin_search", "index", List.of("index"), counted.countIndex());
            step(reply, "find_keys", "keynum", List.of("keynumidx", "firstkey", "keystep"), 0, 1, counted.step());
        } else if (spec instanceof KeySpec.Streams streams) {
            keyword(reply, "STREAMS", streams.earliest(), -1, 2);
        } else if (spec instanceof KeySpec.Keyword named) {
            keyword(reply, named.keyword().toUpperCase(Locale.ROOT), named.earliest(), 0, 0);
        } else {
            step(reply, "begin_search", "unknown", List.of());
            step(reply, "find_keys", "unknown", List.of());
        }
    }

    private static void keyword(ReplyWriter reply, String keyword, int earliest, int lastKey, int limit) {
        step(reply, "begin_search", "keyword", List.of("keyword", "startfrom"));
        reply.bulk("keyword");
        reply.bulk(keyword);
        reply.bulk("startfrom");
        reply.integer(earliest);
        step(reply, "find_keys", "range", List.of("lastkey", "keystep", "limit"), lastKey, 1, limit);
    }

    private static void step(ReplyWriter reply, String name, String type, List<String> fields, int... values) {
        reply.bulk(name);
        reply.map(2);
        reply.bulk("type");
        reply.bulk(type);
        reply.bulk("spec");
        reply.map(fields.size());
        for (int i = 0; i < values.length; i++) {
            reply.bulk(fields.get(i));
            reply.integer(values[i]);
        }
    }
}
