package io.russet.sentinel.watch;

import io.russet.protocol.client.Resp;
import io.russet.sentinel.view.Refusal;
import java.util.List;
import java.util.function.Consumer;

/**
 * One {@code SENTINEL} subcommand, being answered.
 *
 * @param arguments those after the subcommand's name
 * @param senderIp where the client connects from
 * @param listener gets the one reply, perhaps only after a later event
 */
public record Request(List<String> arguments, String senderIp, Consumer<Resp> listener) {
    static final Resp OK = new Resp.SimpleString("OK");

    static Refusal invalid(String message) {
        return new Refusal(Refusal.Kind.INVALID, message);
    }

    String at(int index) {
        return arguments.get(index);
    }

    int count() {
        return arguments.size();
    }

    void reply(Resp reply) {
        listener.accept(reply);
    }

    void replyOnceSaved(Store store) {
        store.changed();
        store.afterSave(saved ->
                reply(saved ? OK : new Resp.SimpleError("ERR Failed to save config file. Check server logs.")));
    }
}
