package io.russet.server.commands.connection;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.client.Client;
import io.russet.server.client.ClientDescription;
import io.russet.server.command.Call;
import io.russet.server.command.CommandError;
import io.russet.server.command.Declarations;
import io.russet.server.command.Request;
import io.russet.server.command.Runner;
import io.russet.server.command.Tip;
import java.util.List;
import java.util.function.LongSupplier;

/** The subcommands of CLIENT. */
public final class ClientCommands {
    private static final int MAX_LABEL_BYTES = 64 * 1024;

    private final ClientSelection selection;
    private final Runner runner;
    private final LongSupplier uptimeMs;

    public ClientCommands(ClientSelection selection, Runner runner, LongSupplier uptimeMs) {
        this.selection = selection;
        this.runner = runner;
        this.uptimeMs = uptimeMs;
    }

    public void declare(Declarations client) {
        client.command("id", 2)
                .session()
                .help("", "Gives this connection's number.")
                .runs(call -> call.reply().integer(call.client().id));
        client.command("info", 2)
                .session()
                .tips(Tip.RANDOM_OUTPUT)
                .help("", "Describes this connection.")
                .runs(call -> describe(call, List.of(call.client())));
        client.command("list", -2)
                .admin()
                .tips(Tip.RANDOM_OUTPUT)
                .help("[TYPE <type>|(ID <id> ...)]", "Describes connections.")
                .runs(call -> describe(call, selection.toList(call)));
        client.command("getname", 2)
                .session()
                .help("", "Gives this connection's name.")
                .runs(ClientCommands::getName);
        client.command("setname", 3)
                .session()
                .tips(Tip.TO_ALL_NODES, Tip.ALL_SUCCEED)
                .help("<name>", "Names this connection.")
                .runs(ClientCommands::setName);
        client.command("setinfo", 4)
                .session()
                .tips(Tip.TO_ALL_NODES, Tip.ALL_SUCCEED)
                .help("(LIB-NAME|LIB-VER) <value>", "Says which library is connected.")
                .runs(ClientCommands::setInfo);
        client.command("reply", 3)
                .session()
                .help("ON|OFF|SKIP", "Turns replies on or off, or off for the next command.")
                .runs(ClientCommands::setReplyMode);
        client.command("no-evict", 3)
                .admin()
                .help("ON|OFF", "Exempts this connection from maxmemory-clients.")
                .runs(ClientCommands::setNoEvict);
        client.command("no-touch", 3)
                .session()
                .help("ON|OFF", "Keeps this connection's commands from counting as uses of keys.")
                .runs(ClientCommands::setNoTouch);
        client.command("kill", -3)
                .admin()
                .help("<ip:port>|(((ID|TYPE|USER|ADDR|LADDR|SKIPME) <value>) ...)", "Closes connections.")
                .runs(this::kill);
        client.command("unblock", -3)
                .admin()
                .help("<id> [TIMEOUT|ERROR]", "Ends a connection's blocking command.")
                .runs(this::unblock);
    }

    /** Only printable ASCII without spaces, as anything else would break the lines of CLIENT LIST. */
    static String label(Bytes text, String what) {
        if (text.length() > MAX_LABEL_BYTES) {
            throw CommandError.of(what + " cannot be longer than " + MAX_LABEL_BYTES + " bytes.");
        }
        for (int i = 0; i < text.length(); i++) {
            if (text.at(i) < '!' || text.at(i) > '~') {
                throw CommandError.of(what + " cannot contain spaces, newlines or special characters.");
            }
        }
        return text.toString();
    }

    private void describe(Call call, List<Client> clients) {
        StringBuilder text = new StringBuilder();
        for (Client client : clients) {
            text.append(ClientDescription.full(client, uptimeMs.getAsLong())).append('\n');
        }
        call.reply().verbatim(text.toString());
    }

    private static void getName(Call call) {
        String name = call.client().name;
        call.reply().bulkOrNil(name.isEmpty() ? null : Bytes.latin1(name));
    }

    private static void setName(Call call) {
        call.client().name = label(call.arg(2), "Client names");
        call.reply().ok();
    }

    private static void setInfo(Call call) {
        String attribute = Request.excerpt(call.arg(2));
        if (call.arg(2).is("lib-name")) {
            call.client().libraryName = label(call.arg(3), attribute);
        } else if (call.arg(2).is("lib-ver")) {
            call.client().libraryVersion = label(call.arg(3), attribute);
        } else {
            throw CommandError.of("Unrecognized option '" + attribute + "'");
        }
        call.reply().ok();
    }

    private static void setReplyMode(Call call) {
        Client client = call.client();
        if (call.arg(2).is("on")) {
            client.replyMode = Client.ReplyMode.ON;
            client.output.writer().ok();
        } else if (call.choiceAt(2, "off", "skip")) {
            client.replyMode = Client.ReplyMode.OFF;
        } else if (client.replyMode != Client.ReplyMode.OFF) {
            client.replyMode = Client.ReplyMode.SKIP_NEXT;
        }
    }

    private static void setNoEvict(Call call) {
        call.client().noEvict = call.choiceAt(2, "on", "off");
        call.reply().ok();
    }

    private static void setNoTouch(Call call) {
        call.client().noTouch = call.choiceAt(2, "on", "off");
        call.reply().ok();
    }

    private void kill(Call call) {
        List<Client> victims = selection.toKill(call);
        if (call.count() > 3) {
            call.reply().integer(victims.size());
        } else if (victims.isEmpty()) {
            throw CommandError.of("No such client");
        } else {
            call.reply().ok();
        }
        for (Client victim : victims) {
            if (victim == call.client()) {
                victim.closeAfterReply();
            } else {
                victim.close();
            }
        }
    }

    private void unblock(Call call) {
        if (call.count() > 4) {
            throw CommandError.subcommandSyntax(call);
        }
        if (call.count() == 4 && !call.arg(3).is("timeout") && !call.arg(3).is("error")) {
            throw CommandError.of("CLIENT UNBLOCK reason should be TIMEOUT or ERROR");
        }
        CommandError error = call.isOption(3, "error", 0)
                ? CommandError.coded("UNBLOCKED", "client unblocked via CLIENT UNBLOCK")
                : null;
        Client target = selection.byId(call.longAt(2));
        call.reply().integer(target != null && runner.interrupt(target, error));
    }
}
