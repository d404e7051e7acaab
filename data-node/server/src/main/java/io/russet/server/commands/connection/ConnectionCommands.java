package io.russet.server.commands.connection;

import static io.russet.server.command.Command.Context.SUBSCRIBED;
import static io.russet.server.command.Command.Context.UNQUEUED;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.resp.ReplyWriter;
import io.russet.server.access.Authentication;
import io.russet.server.availability.Availability;
import io.russet.server.client.Account;
import io.russet.server.client.Client;
import io.russet.server.command.Call;
import io.russet.server.command.Category;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declarations;
import io.russet.server.command.Flag;
import io.russet.server.command.Request;
import io.russet.server.command.Tip;
import io.russet.server.system.Version;
import java.util.function.Consumer;

/** Greeting, signing in, choosing a database, and leaving. */
public final class ConnectionCommands {

    private final Authentication authentication;
    private final Consumer<Client> endSession;
    private final Availability availability;
    private final String mode;

    /** {@code endSession} ends a client's transaction, subscriptions and the like. */
    public ConnectionCommands(
            Authentication authentication, Consumer<Client> endSession, Availability availability, String mode) {
        this.mode = mode;
        this.availability = availability;
        this.authentication = authentication;
        this.endSession = endSession;
    }

    public void declare(CommandTable table) {
        Declarations connection = table.group(Category.CONNECTION);
        connection
                .command("ping", -1)
                .fast()
                .also(SUBSCRIBED)
                .tips(Tip.TO_ALL_SHARDS, Tip.ALL_SUCCEED)
                .runs(ConnectionCommands::ping);
        connection.command("echo", 2).anyTime().fast().runs(call -> call.reply().bulk(call.arg(1)));
        connection.command("select", 2).anyTime().fast().runs(ConnectionCommands::select);
        Flag[] open = {Flag.FAST, Flag.NO_AUTH, Flag.ALLOW_BUSY};
        connection.command("auth", -2).session().with(open).runs(this::auth);
        connection.command("hello", -1).session().with(open).runs(this::hello);
        connection
                .command("reset", 1)
                .session()
                .with(open)
                .also(UNQUEUED, SUBSCRIBED)
                .runs(this::reset);
        connection
                .command("quit", -1)
                .session()
                .with(open)
                .also(UNQUEUED, SUBSCRIBED)
                .runs(ConnectionCommands::quit);
    }

    private static void ping(Call call) {
        if (call.count() > 2) {
            throw CommandError.arity(call.command());
        }
        if (!call.client().subscriptions.isEmpty() && !call.reply().isResp3()) {
            call.reply().array(2);
            call.reply().bulk("pong");
            call.reply().bulk(call.count() == 2 ? call.arg(1) : new Bytes());
        } else if (call.count() == 2) {
            call.reply().bulk(call.arg(1));
        } else {
            call.reply().status("PONG");
        }
    }

    private static void select(Call call) {
        if (call.isInCluster() && call.longAt(1) != 0) {
            call.refuseInCluster("SELECT is not allowed in cluster mode");
        }
        call.client().database = call.databaseAt(1);
        call.reply().ok();
    }

    private void auth(Call call) {
        if (call.count() > 3) {
            throw CommandError.syntax();
        }
        if (call.count() == 2 && !authentication.hasPassword()) {
            throw CommandError.of("AUTH <password> called without any password configured for the default user."
                    + " Are you sure your configuration is correct?");
        }
        Bytes user = call.count() == 3 ? call.arg(1) : Bytes.latin1(Account.DEFAULT);
        authentication.signIn(call.client(), call.arg(0), user, call.arg(call.count() - 1));
        call.reply().ok();
    }

    private void hello(Call call) {
        Client client = call.client();
        long protocol = call.count() > 1
                ? call.longAt(1, "Protocol version is not an integer or out of range")
                : client.output.writer().isResp3() ? 3 : 2;
        if (protocol != 2 && protocol != 3) {
            throw CommandError.coded("NOPROTO", "unsupported protocol version");
        }
        int credentials = 0;
        String name = client.name;
        for (int i = 2; i < call.count(); i++) {
            if (call.isOption(i, "auth", 2)) {
                credentials = i + 1;
                i += 2;
            } else if (call.isOption(i, "setname", 1)) {
                name = ClientCommands.label(call.arg(++i), "Client names");
            } else {
                throw CommandError.of("Syntax error in HELLO option '" + Request.excerpt(call.arg(i)) + "'");
            }
        }
        if (credentials > 0) {
            authentication.signIn(client, call.arg(0), call.arg(credentials), call.arg(credentials + 1));
        }
        if (!authentication.admits(client)) {
            throw CommandError.coded(
                    "NOAUTH",
                    "HELLO must be called with the client already authenticated, otherwise the"
                            + " HELLO <proto> AUTH <user> <pass> option can be used to authenticate the client and select the"
                            + " RESP protocol version at the same time");
        }
        client.name = name;
        client.output.writer().setResp3(protocol == 3);
        greet(call.reply(), client, protocol);
    }

    /** Clients refuse a server that does not call itself redis. INFO has Russet's own version. */
    private void greet(ReplyWriter reply, Client client, long protocol) {
        boolean hasRole = !mode.equals("sentinel");
        reply.map(hasRole ? 7 : 6);
        reply.bulk("server");
        reply.bulk("redis");
        reply.bulk("version");
        reply.bulk(Version.REDIS);
        reply.bulk("proto");
        reply.integer(protocol);
        reply.bulk("id");
        reply.integer(client.id);
        reply.bulk("mode");
        reply.bulk(mode);
        if (hasRole) {
            reply.bulk("role");
            reply.bulk(availability.isReplica() ? "replica" : "master");
        }
        reply.bulk("modules");
        reply.array(0);
    }

    private void reset(Call call) {
        Client client = call.client();
        endSession.accept(client);
        authentication.begin(client);
        client.database = call.database(0);
        client.name = "";
        boolean skipped = client.replyMode == Client.ReplyMode.SKIP_THIS;
        client.replyMode = Client.ReplyMode.ON;
        client.noEvict = false;
        client.noTouch = false;
        client.readsFromReplica = false;
        client.askingFor = 0;
        client.output.writer().setResp3(false);
        (skipped ? call.reply() : client.output.writer()).status("RESET");
    }

    private static void quit(Call call) {
        call.reply().ok();
        call.client().closeAfterReply();
    }
}
