package io.russet.server.commands.admin;

import io.russet.protocol.acl.AclException;
import io.russet.protocol.acl.Denial;
import io.russet.protocol.acl.Selector;
import io.russet.protocol.acl.User;
import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.resp.ReplyWriter;
import io.russet.server.access.Accounts;
import io.russet.server.access.AclFile;
import io.russet.server.access.Authentication;
import io.russet.server.access.DenialLog;
import io.russet.server.client.Account;
import io.russet.server.command.Call;
import io.russet.server.command.Category;
import io.russet.server.command.Command;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Declarations;
import io.russet.server.command.Request;
import io.russet.server.command.Tip;
import io.russet.server.commands.common.Replies;
import io.russet.server.config.Config;
import io.russet.server.config.SecurityDirectives;
import io.russet.server.disk.Io;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.random.RandomGenerator;

/** The subcommands of ACL. */
public final class AclCommands {
    private static final int DEFAULT_LOG_COUNT = 10;
    private static final int DEFAULT_PASSWORD_BITS = 256;
    private static final int MAX_PASSWORD_BITS = 4096;

    private final Config config;
    private final Accounts accounts;
    private final DenialLog log;
    private final CommandTable table;
    private final FileErrand files;
    private final RandomGenerator secrets;

    public AclCommands(
            Config config, Accounts accounts, DenialLog log, CommandTable table, Io io, RandomGenerator secrets) {
        this.config = config;
        this.accounts = accounts;
        this.log = log;
        this.table = table;
        this.secrets = secrets;
        files = new FileErrand(io);
    }

    public void declare() {
        Declarations acl = table.group().container("acl");
        Tip[] everywhere = {Tip.TO_ALL_NODES, Tip.ALL_SUCCEED};
        acl.command("whoami", 2)
                .session()
                .help("", "Names this connection's user.")
                .runs(call -> call.reply().bulk(call.client().userName()));
        acl.command("cat", -2)
                .session()
                .help("[<category>]", "Lists the categories, or the commands in one.")
                .runs(this::categories);
        acl.command("genpass", -2)
                .session()
                .help("[<bits>]", "Makes a random password, of 256 bits unless told otherwise.")
                .runs(this::makePassword);
        acl.command("users", 2)
                .admin()
                .help("", "Lists the users' names.")
                .runs(call -> Replies.texts(call, accounts.names()));
        acl.command("list", 2)
                .admin()
                .help("", "Lists the users as lines of an ACL file.")
                .runs(call -> Replies.texts(call, accounts.lines()));
        acl.command("getuser", 3)
                .admin()
                .help("<username>", "Describes a user.")
                .runs(this::describe);
        acl.command("setuser", -3)
                .admin()
                .tips(everywhere)
                .help("<username> [<rule> ...]", "Creates or changes a user.")
                .runs(this::set);
        acl.command("deluser", -3)
                .admin()
                .tips(everywhere)
                .help("<username> ...", "Deletes users, and closes their connections.")
                .runs(this::delete);
        acl.command("dryrun", -4)
                .admin()
                .help("<username> <command> [<arg> ...]", "Says whether a user may make a request.")
                .runs(this::tryOut);
        acl.command("log", -2)
                .admin()
                .help("[<count>|RESET]", "Shows or forgets the latest refusals.")
                .runs(this::showLog);
        acl.command("load", 2)
                .admin()
                .help("", "Replaces the users by those of the ACL file.")
                .runs(this::load);
        acl.command("save", 2)
                .admin()
                .tips(everywhere)
                .help("", "Writes the users to the ACL file.")
                .runs(this::save);
    }

    private void categories(Call call) {
        requireAtMost(call, 3);
        if (call.count() == 2) {
            Replies.texts(
                    call,
                    Arrays.stream(Category.values())
                            .map(CommandDescription::word)
                            .toList());
            return;
        }
        Category category = Category.named(Request.shortExcerpt(call.arg(2)).toLowerCase(Locale.ROOT));
        if (category == null) {
            throw CommandError.of("Unknown category '" + Request.shortExcerpt(call.arg(2)) + "'");
        }
        Replies.texts(
                call,
                table.commandsAndSubcommands().stream()
                        .filter(command -> command.categories().contains(category))
                        .map(Command::fullName)
                        .toList());
    }

    private void makePassword(Call call) {
        requireAtMost(call, 3);
        long bits = call.count() == 3 ? call.longAt(2) : DEFAULT_PASSWORD_BITS;
        if (bits <= 0 || bits > MAX_PASSWORD_BITS) {
            throw CommandError.of(
                    "ACL GENPASS argument must be the number of bits for the output password, a positive number up to "
                            + MAX_PASSWORD_BITS);
        }
        byte[] bytes = new byte[(int) (bits + 7) / Byte.SIZE];
        secrets.nextBytes(bytes);
        call.reply().bulk(HexFormat.of().formatHex(bytes).substring(0, (int) (bits + 3) / 4));
    }

    private void describe(Call call) {
        Account account = accounts.find(call.arg(2).toString());
        ReplyWriter reply = call.reply();
        if (account == null) {
            reply.nil();
            return;
        }
        User user = account.user;
        reply.map(6);
        reply.bulk("flags");
        reply.set(user.flags().size());
        user.flags().forEach(reply::bulk);
        reply.bulk("passwords");
        Replies.texts(call, user.digests());
        describe(reply, user.selectors().get(0));
        reply.bulk("selectors");
        reply.array(user.selectors().size() - 1L);
        for (Selector selector : user.selectors().subList(1, user.selectors().size())) {
            reply.map(3);
            describe(reply, selector);
        }
    }

    private static void describe(ReplyWriter reply, Selector selector) {
        List.of("commands", selector.commandRules(), "keys", selector.keyRules(), "channels", selector.channelRules())
                .forEach(reply::bulk);
    }

    private void set(Call call) {
        String name = call.arg(2).toString();
        if (!User.isOneWord(name) || name.isEmpty()) {
            throw CommandError.of("Usernames can't contain spaces or null characters");
        }
        change(
                call,
                () -> accounts.set(
                        name, call.argsFrom(3).stream().map(Bytes::toString).toList()));
    }

    private void delete(Call call) {
        List<String> names = call.argsFrom(2).stream().map(Bytes::toString).toList();
        if (names.contains(Account.DEFAULT)) {
            throw CommandError.of("The 'default' user cannot be removed");
        }
        call.reply().integer(names.stream().filter(accounts::delete).count());
    }

    private void tryOut(Call call) {
        Account account = accounts.find(call.arg(2).toString());
        if (account == null) {
            throw CommandError.of("User '" + Request.excerpt(call.arg(2)) + "' not found");
        }
        List<Bytes> request = call.argsFrom(3);
        Command command = table.resolve(request);
        if (command == null) {
            throw CommandError.of("Command '" + Request.excerpt(call.arg(3)) + "' not found");
        }
        if (!command.accepts(request.size())) {
            throw CommandError.arity(command);
        }
        Denial denial = Authentication.check(account.user, command, request);
        if (denial == null) {
            call.reply().ok();
        } else {
            call.reply().bulk(Authentication.explain(account, denial));
        }
    }

    private void showLog(Call call) {
        requireAtMost(call, 3);
        ReplyWriter reply = call.reply();
        if (call.isOption(2, "reset", 0)) {
            log.clear();
            reply.ok();
            return;
        }
        List<DenialLog.Entry> entries = log.newest(call.count() == 3 ? Math.max(0, call.longAt(2)) : DEFAULT_LOG_COUNT);
        reply.array(entries.size());
        for (DenialLog.Entry entry : entries) {
            DenialLog.Cause cause = entry.cause();
            reply.map(10);
            Replies.field(reply, "count", entry.count());
            List.of(
                            "reason",
                            Authentication.word(cause.reason()),
                            "context",
                            cause.context(),
                            "object",
                            cause.object(),
                            "username",
                            cause.user(),
                            "age-seconds")
                    .forEach(reply::bulk);
            reply.real((double) (call.nowMs() - entry.updatedMs()) / 1000);
            List.of("client-info", entry.client()).forEach(reply::bulk);
            Replies.field(reply, "entry-id", entry.id());
            Replies.field(reply, "timestamp-created", entry.createdMs());
            Replies.field(reply, "timestamp-last-updated", entry.updatedMs());
        }
    }

    private void load(Call call) {
        Path file = file();
        files.run(
                call, () -> AclFile.read(file), (resumed, lines) -> change(resumed, () -> accounts.replaceAll(lines)));
    }

    private void save(Call call) {
        Path file = file();
        files.run(call, () -> write(file), (resumed, done) -> resumed.reply().ok());
    }

    /** The users are read under the lock, so the last to write has the latest. */
    private synchronized boolean write(Path file) throws IOException {
        return files.replace(file, accounts.lines(), "\n");
    }

    private Path file() {
        return config.path(SecurityDirectives.ACLFILE)
                .orElseThrow(
                        () -> CommandError.of(
                                "This Redis instance is not configured to use an ACL file. Set aclfile, or keep the users in the configuration file with CONFIG REWRITE."));
    }

    private static void change(Call call, Runnable change) {
        try {
            change.run();
        } catch (AclException e) {
            throw CommandError.of(String.valueOf(e.getMessage()));
        }
        call.reply().ok();
    }

    private static void requireAtMost(Call call, int words) {
        if (call.count() > words) {
            throw CommandError.subcommandSyntax(call);
        }
    }
}
