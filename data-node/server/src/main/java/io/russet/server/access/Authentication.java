package io.russet.server.access;

import io.russet.protocol.acl.Denial;
import io.russet.protocol.acl.User;
import io.russet.protocol.bytes.Bytes;
import io.russet.server.client.Account;
import io.russet.server.client.Client;
import io.russet.server.client.ClientDescription;
import io.russet.server.command.Command;
import io.russet.server.command.CommandError;
import io.russet.server.command.Flag;
import io.russet.server.command.RequestKeys;
import io.russet.server.config.Config;
import io.russet.server.config.SecurityDirectives;
import io.russet.server.stats.ServerStats;
import java.util.List;
import java.util.Locale;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Signs clients in, and checks their requests against their users' rules. */
public final class Authentication {
    private final Config config;
    private final Accounts accounts;
    private final ServerStats stats;
    private final DenialLog log;
    private final LongSupplier unixMs;
    private final LongSupplier uptimeMs;

    public Authentication(
            Config config, Accounts accounts, ServerStats stats, LongSupplier unixMs, LongSupplier uptimeMs) {
        this.config = config;
        this.accounts = accounts;
        this.stats = stats;
        this.unixMs = unixMs;
        this.uptimeMs = uptimeMs;
        log = new DenialLog(config);
    }

    public DenialLog log() {
        return log;
    }

    /** Whether the default user has one. */
    public boolean hasPassword() {
        return !accounts.defaultAccount().user.needsNoPassword();
    }

    /** Safe from any thread. Clients that are signed in stay so when the rules change. */
    public boolean admits(Client client) {
        return client.isAdmitted();
    }

    /** Gives a new or reset session its state: the default user, signed in if anyone may be that. */
    public void begin(Client client) {
        client.account = accounts.defaultAccount();
        client.signedIn = accounts.defaultAccount().isOpen();
    }

    /** The first word is the command's name, as the client spelt it. */
    public void signIn(Client client, Bytes firstWord, Bytes name, Bytes guess) {
        Account account = accounts.find(name.toString());
        if (!(account == null ? accounts.nobody() : account.user).accepts(guess)) {
            record(client, new Denial(Denial.Reason.AUTH, 0, firstWord), context(client.transaction != null), name);
            throw CommandError.coded("WRONGPASS", "invalid username-password pair or user is disabled.");
        }
        client.account = account;
        client.signedIn = true;
    }

    /** Throws, and records, if the client's user may not make the request. {@code queued} is for one that EXEC runs. */
    public void authorize(Client client, Command command, List<Bytes> request, boolean queued) {
        Account account = client.account;
        Denial denial = denialFor(account, command, request);
        if (account == null || denial == null) {
            return;
        }
        record(client, denial, context(queued || client.transaction != null), Bytes.latin1(account.name));
        if (queued) {
            throw CommandError.coded(
                    "NOPERM",
                    "ACLs rules changed between the moment the transaction was accumulated and the EXEC call. This command is no longer allowed for the following reason: "
                            + switch (denial.reason()) {
                                case KEY -> "no permission to touch the specified keys";
                                case CHANNEL -> "no permission to access one of the channels used as arguments";
                                default -> "no permission to execute the command or subcommand";
                            });
        }
        throw CommandError.coded("NOPERM", explainBriefly(account, denial));
    }

    /** The same for a command of the client's script. */
    public void authorizeInScript(Client caller, Command command, List<Bytes> request) {
        Account account = caller.account;
        Denial denial = denialFor(account, command, request);
        if (account != null && denial != null) {
            record(caller, denial, "lua", Bytes.latin1(account.name));
            throw CommandError.of("ACL failure in script: " + explainBriefly(account, denial));
        }
    }

    /** Judges and records as if the visitor had connected, signed in and sent the request. */
    public Verdict judge(Visitor visitor, Command command, List<Bytes> request) {
        if (config.get(SecurityDirectives.PROTECTED_MODE)
                && !hasPassword()
                && !visitor.address().getAddress().isLoopbackAddress()) {
            return Verdict.PROTECTED_MODE;
        }
        Bytes name = visitor.user();
        if (name == null && !accounts.defaultAccount().isOpen()) {
            return Verdict.NOT_SIGNED_IN;
        }
        Account account = name == null ? accounts.defaultAccount() : accounts.find(name.toString());
        User user = account == null ? accounts.nobody() : account.user;
        Denial denial = name != null && !user.accepts(visitor.password())
                ? new Denial(Denial.Reason.AUTH, 0, Bytes.latin1("AUTH"))
                : check(user, command, request);
        if (denial == null) {
            return Verdict.ALLOWED;
        }
        stats.denials.merge(denial.reason(), 1L, Long::sum);
        log.add(
                denial,
                context(false),
                name == null ? Bytes.latin1(Account.DEFAULT) : name,
                visitor.toString(),
                unixMs.getAsLong());
        return denial.reason() == Denial.Reason.AUTH ? Verdict.NOT_SIGNED_IN : Verdict.FORBIDDEN;
    }

    /** Null if it is allowed. What needs no signing in needs no permission either. */
    public static @Nullable Denial check(User user, Command command, List<Bytes> request) {
        return user.check(RequestKeys.needs(command, request), command.has(Flag.NO_AUTH));
    }

    public static String explain(Account account, Denial denial) {
        return "User " + account.name + " has no permissions to "
                + (denial.reason() == Denial.Reason.COMMAND ? "run" : "access") + " the '" + denial.object() + "' "
                + word(denial.reason());
    }

    public static String word(Denial.Reason reason) {
        return reason.name().toLowerCase(Locale.ROOT);
    }

    private void record(Client client, Denial denial, String context, Bytes user) {
        stats.denials.merge(denial.reason(), 1L, Long::sum);
        log.add(denial, context, user, ClientDescription.full(client, uptimeMs.getAsLong()), unixMs.getAsLong());
    }

    /** A client is not told the name of a key or channel. */
    private static String explainBriefly(Account account, Denial denial) {
        return denial.reason() == Denial.Reason.COMMAND
                ? explain(account, denial)
                : "No permissions to access a " + word(denial.reason());
    }

    private static String context(boolean inTransaction) {
        return inTransaction ? "multi" : "toplevel";
    }

    private static @Nullable Denial denialFor(@Nullable Account account, Command command, List<Bytes> request) {
        return account == null || account.user.allowsAll() ? null : check(account.user, command, request);
    }
}
