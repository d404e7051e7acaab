package io.russet.server.commands.connection;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.access.Accounts;
import io.russet.server.client.Client;
import io.russet.server.client.ClientDescription;
import io.russet.server.client.Clients;
import io.russet.server.command.Call;
import io.russet.server.command.CommandError;
import io.russet.server.command.Request;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Finds the clients that CLIENT LIST, KILL and UNBLOCK ask for. */
public final class ClientSelection {
    private final Clients clients;
    private final Accounts accounts;

    public ClientSelection(Clients clients, Accounts accounts) {
        this.accounts = accounts;
        this.clients = clients;
    }

    @Nullable
    Client byId(long id) {
        return clients.find(id);
    }

    List<Client> toList(Call call) {
        if (call.count() == 2) {
            return matching(client -> true);
        }
        if (call.count() == 4 && call.arg(2).is("type")) {
            return matching(ofType(call.arg(3)));
        }
        if (!call.isOption(2, "id", 1)) {
            throw CommandError.syntax();
        }
        List<Client> found = new ArrayList<>();
        for (int i = 3; i < call.count(); i++) {
            Client client = clients.find(call.longAt(i, "Invalid client ID"));
            if (client != null) {
                found.add(client);
            }
        }
        return found;
    }

    /** One argument is an address; more are pairs of a filter and its value, all of which must match. */
    List<Client> toKill(Call call) {
        if (call.count() == 3) {
            return matching(atAddress(call.arg(2)));
        }
        List<Predicate<Client>> filters = new ArrayList<>();
        boolean skipsCaller = true;
        for (int i = 2; i < call.count(); i += 2) {
            if (call.isOption(i, "skipme", 1)) {
                skipsCaller = call.choiceAt(i + 1, "yes", "no");
            } else {
                filters.add(filterAt(call, i));
            }
        }
        if (skipsCaller) {
            filters.add(client -> client != call.client());
        }
        return matching(client -> filters.stream().allMatch(filter -> filter.test(client)));
    }

    private Predicate<Client> filterAt(Call call, int index) {
        if (index + 1 == call.count()) {
            throw CommandError.syntax();
        }
        Bytes filter = call.arg(index);
        Bytes value = call.arg(index + 1);
        if (filter.is("id")) {
            long id = call.longAtLeast(index + 1, 1, "client-id should be greater than 0");
            return client -> client.id == id;
        } else if (filter.is("type")) {
            return ofType(value);
        } else if (filter.is("addr")) {
            return atAddress(value);
        } else if (filter.is("laddr")) {
            return client ->
                    ClientDescription.address(client.link.localAddress()).equals(value.toString());
        } else if (!filter.is("user")) {
            throw CommandError.syntax();
        } else if (accounts.find(value.toString()) == null) {
            throw CommandError.of("No such user '" + Request.excerpt(value) + "'");
        }
        return client -> client.userName().equals(value.toString());
    }

    private static Predicate<Client> atAddress(Bytes address) {
        return client -> ClientDescription.address(client.link.remoteAddress()).equals(address.toString());
    }

    private static Predicate<Client> ofType(Bytes type) {
        if (type.is("normal") || type.is("pubsub")) {
            return client -> client.origin == Client.Origin.USER && client.subscriptions.isEmpty() == type.is("normal");
        }
        if (type.is("master") || type.is("replica") || type.is("slave")) {
            return client -> client.origin == (type.is("master") ? Client.Origin.PRIMARY : Client.Origin.REPLICA);
        }
        throw CommandError.of("Unknown client type '" + Request.excerpt(type) + "'");
    }

    private List<Client> matching(Predicate<Client> filter) {
        return clients.all().stream()
                .filter(client -> !client.isClosed() && filter.test(client))
                .toList();
    }
}
