package io.russet.systemtests.differential;

import io.russet.protocol.client.Resp;
import io.russet.protocol.client.RespClient;
import java.util.ArrayList;
import java.util.List;

/** A subscriber to every keyspace notification of both servers. */
final class Notifications {
    private final Twin subscriber;

    Notifications(Twin subscriber) {
        this.subscriber = subscriber;
        subscriber.compare("PSUBSCRIBE", "__key*__:*");
    }

    /** Both servers must have published the same since the last look, in the same order. */
    void compareAfter(List<Command> commands) {
        List<List<Resp>> published = drain();
        List<Resp> expected = published.get(0);
        List<Resp> actual = published.get(1);
        if (commands.stream().anyMatch(command -> command.is("SORT SORT_RO XREAD"))) {
            // SORT looks up the patterns of a set's members in the order of its table, and XREAD each key twice.
            published.forEach(messages -> messages.removeIf(Notifications::isKeyMiss));
        }
        if (commands.stream().anyMatch(command -> command.is("BITFIELD") && command.has("FAIL"))) {
            // If every write fails, Redis lengthens the string and tells nobody, not even its replicas.
            published.forEach(
                    messages -> messages.removeIf(message -> message.toString().contains("setbit")));
        }
        if (!expected.equals(actual)) {
            Command blamed = commands.size() == 1 ? commands.get(0) : Command.of("PIPELINE");
            throw new Mismatch(blamed, "notifications", brief(expected), brief(actual));
        }
    }

    void discard() {
        drain();
    }

    /** Commands run one at a time, so the answer to a PING follows all that was published before it. */
    private List<List<Resp>> drain() {
        subscriber.node.send("PING").flush();
        subscriber.oracle.send("PING").flush();
        return List.of(untilPong(subscriber.oracle), untilPong(subscriber.node));
    }

    private static List<Resp> untilPong(RespClient client) {
        List<Resp> messages = new ArrayList<>();
        for (Resp reply = client.read(); isMessage(reply); reply = client.read()) {
            messages.add(reply);
        }
        return messages;
    }

    private static boolean isMessage(Resp reply) {
        return !(reply instanceof Resp.SimpleString) && !reply.items().get(0).equals(Resp.Bulk.of("pong"));
    }

    private static boolean isKeyMiss(Resp message) {
        return message.toString().contains("keymiss");
    }

    private static String brief(List<Resp> messages) {
        return messages.toString().replace("\"pmessage\", \"__key*__:*\", ", "");
    }
}
