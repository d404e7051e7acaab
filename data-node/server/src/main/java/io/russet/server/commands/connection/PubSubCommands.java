package io.russet.server.commands.connection;

import static io.russet.server.client.ChannelKind.CHANNEL;
import static io.russet.server.client.ChannelKind.PATTERN;
import static io.russet.server.client.ChannelKind.SHARD_CHANNEL;
import static io.russet.server.command.KeyUse.ROUTE;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.Glob;
import io.russet.protocol.resp.ReplyWriter;
import io.russet.server.client.ChannelKind;
import io.russet.server.client.Client;
import io.russet.server.cluster.Relay;
import io.russet.server.command.Call;
import io.russet.server.command.Command;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declaration;
import io.russet.server.command.Declarations;
import io.russet.server.command.Flag;
import io.russet.server.command.KeySpec;
import io.russet.server.commands.common.Replies;
import io.russet.server.pubsub.PubSub;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** Subscribing, publishing, and asking who listens. */
public final class PubSubCommands {
    private final PubSub pubSub;

    /** Null outside a cluster. */
    private final @Nullable Relay relay;

    public PubSubCommands(PubSub pubSub, @Nullable Relay relay) {
        this.relay = relay;
        this.pubSub = pubSub;
    }

    public void declare(CommandTable table) {
        Declarations group = table.group();
        declareSubscriptions(group, CHANNEL);
        declareSubscriptions(group, PATTERN);
        declareSubscriptions(group, SHARD_CHANNEL, ROUTE.from(1));
        group.command("publish", 3)
                .with(Flag.PUBSUB)
                .anyTime()
                .fast()
                .also(Command.Context.REPLICATED)
                .runs(call -> publish(call, CHANNEL));
        group.command("spublish", 3, ROUTE.at(1))
                .with(Flag.PUBSUB)
                .anyTime()
                .fast()
                .also(Command.Context.REPLICATED)
                .runs(call -> publish(call, SHARD_CHANNEL));

        Declarations queries = group.container("pubsub");
        query(queries, "channels", -2, "[<pattern>]", "Lists the channels that have subscribers.")
                .runs(call -> channels(call, CHANNEL));
        query(queries, "shardchannels", -2, "[<pattern>]", "Lists the shard channels that have subscribers.")
                .runs(call -> channels(call, SHARD_CHANNEL));
        query(queries, "numsub", -2, "[<channel> ...]", "Counts each channel's subscribers.")
                .runs(call -> counts(call, CHANNEL));
        query(queries, "shardnumsub", -2, "[<channel> ...]", "Counts each shard channel's subscribers.")
                .runs(call -> counts(call, SHARD_CHANNEL));
        query(queries, "numpat", 2, "", "Counts the patterns that have subscribers.")
                .runs(call -> call.reply().integer(pubSub.names(PATTERN).size()));
    }

    private void declareSubscriptions(Declarations group, ChannelKind kind, KeySpec... keys) {
        group.command(kind.subscribeWord, -2, keys)
                .with(Flag.PUBSUB)
                .session()
                .also(Command.Context.SUBSCRIBED)
                .runs(call -> subscribe(call, kind));
        group.command(kind.unsubscribeWord, -1, keys)
                .with(Flag.PUBSUB)
                .session()
                .also(Command.Context.SUBSCRIBED)
                .runs(call -> unsubscribe(call, kind));
    }

    private static Declaration query(Declarations queries, String name, int arity, String arguments, String purpose) {
        return queries.command(name, arity).with(Flag.PUBSUB).anyTime().help(arguments, purpose);
    }

    private void subscribe(Call call, ChannelKind kind) {
        if (kind == SHARD_CHANNEL && call.isNested()) {
            throw CommandError.of("SSUBSCRIBE isn't allowed for a DENY BLOCKING client");
        }
        call.requireRoomToKeep(call.argsFrom(1));
        for (Bytes name : call.argsFrom(1)) {
            pubSub.subscribe(call.client(), kind, name.copy());
            confirm(call.client(), kind, kind.subscribeWord, name);
        }
    }

    private void unsubscribe(Call call, ChannelKind kind) {
        Client client = call.client();
        Collection<Bytes> names = call.count() > 1 ? call.argsFrom(1) : client.subscriptions.names(kind);
        if (names.isEmpty()) {
            confirm(client, kind, kind.unsubscribeWord, null);
        }
        for (Bytes name : names) {
            pubSub.unsubscribe(client, kind, name);
            confirm(client, kind, kind.unsubscribeWord, name);
        }
    }

    /** A push, and so sent even under CLIENT REPLY OFF. */
    private static void confirm(Client client, ChannelKind kind, String word, @Nullable Bytes name) {
        ReplyWriter writer = client.output.writer();
        writer.push(3);
        writer.bulk(word);
        writer.bulkOrNil(name);
        writer.integer(client.subscriptions.confirmedCount(kind));
    }

    private void publish(Call call, ChannelKind kind) {
        if (relay == null) {
            call.reply().integer(pubSub.publish(kind, call.arg(1), call.arg(2)));
            call.tellReplicas();
        } else {
            relay.publish(call, kind);
        }
    }

    private void channels(Call call, ChannelKind kind) {
        if (call.count() > 3) {
            throw CommandError.subcommandSyntax(call);
        }
        Replies.array(
                call,
                pubSub.names(kind).stream()
                        .filter(name -> call.count() == 2 || Glob.matches(call.arg(2), name))
                        .toList());
    }

    private void counts(Call call, ChannelKind kind) {
        call.reply().array(2L * (call.count() - 2));
        for (Bytes name : call.argsFrom(2)) {
            call.reply().bulk(name);
            call.reply().integer(pubSub.listenerCount(kind, name));
        }
    }
}
