package io.russet.server.access;

import io.russet.protocol.acl.AclException;
import io.russet.protocol.acl.User;
import io.russet.protocol.acl.Vocabulary;
import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.Words;
import io.russet.protocol.config.ConfigException;
import io.russet.server.client.Account;
import io.russet.server.client.ChannelKind;
import io.russet.server.client.Client;
import io.russet.server.client.Clients;
import io.russet.server.command.CommandTable;
import io.russet.server.config.Config;
import io.russet.server.config.ConfigRewrite;
import io.russet.server.config.Passwords;
import io.russet.server.config.SecurityDirectives;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All users. Only the command thread changes them; any may read. */
public final class Accounts {
    private static final List<String> UNRESTRICTED = List.of("on", "nopass", "~*", "&*", "+@all");

    /** Of all users' rules as text. */
    private static final long MAX_BYTES = 16 << 20;

    private final Config config;
    private final Clients clients;
    private final User blank;
    private final Vocabulary vocabulary;
    private final Map<String, Account> byName = new ConcurrentSkipListMap<>();
    private final Account defaultAccount;
    private long bytes;

    public Accounts(Config config, CommandTable table, Clients clients) {
        this.config = config;
        this.clients = clients;
        vocabulary = new CommandVocabulary(table, config);
        blank = new User(vocabulary);
        defaultAccount = new Account(Account.DEFAULT, blank.with(UNRESTRICTED));
        byName.put(Account.DEFAULT, defaultAccount);
    }

    /** A {@code CONFIG SET} that named {@code requirepass} has succeeded. Not before: its passwords could not be brought back. */
    public void followRequirepass() {
        String password = config.get(SecurityDirectives.REQUIREPASS);
        // Under password-dir it reads as empty, and a tool that writes back what it has read must not open the node.
        if (config.passwords().equals(Passwords.NONE)) {
            set(Account.DEFAULT, List.of("resetpass", password.isEmpty() ? "nopass" : ">" + password));
        }
    }

    /** Takes the users of the configuration, once all commands are declared. Throws a {@link ConfigException}. */
    public void start() {
        List<List<String>> lines = config.get(SecurityDirectives.USER);
        Optional<Path> file = config.path(SecurityDirectives.ACLFILE);
        if (file.isPresent() && !lines.isEmpty()) {
            throw new ConfigException("users are given both by 'user' lines and by aclfile; keep one of the two");
        }
        try {
            replaceAll(file.isPresent() ? AclFile.read(file.get()) : placed(lines));
        } catch (IOException | AclException e) {
            throw new ConfigException(String.valueOf(e.getMessage()), e);
        }
    }

    /** Gives the two users the passwords that {@code password-dir} has now. Clients that have signed in stay. */
    void followPasswords() {
        passwordRules().forEach((name, rules) -> {
            if (!byName.containsKey(name)) {
                put(name, blank.with(UNRESTRICTED));
            }
            put(name, Objects.requireNonNull(byName.get(name)).user.with(rules));
        });
        countBytes();
    }

    public Account defaultAccount() {
        return defaultAccount;
    }

    public @Nullable Account find(String name) {
        return byName.get(name);
    }

    /** In the order of their names. */
    public List<String> names() {
        return List.copyOf(byName.keySet());
    }

    /** Each as a line of an ACL file. */
    public List<String> lines() {
        return byName.values().stream()
                .map(account -> line(account.name, account.user))
                .toList();
    }

    /** One that nobody can sign in as, to compare a password with when there is no such user. */
    User nobody() {
        return blank;
    }

    /** Creates the user if need be. Throws an {@link AclException}, having changed nothing. */
    public void set(String name, List<String> rules) {
        Account account = byName.get(name);
        User user = (account == null ? new User(vocabulary) : account.user).with(rules);
        long grown = bytes + size(name, user) - (account == null ? 0 : size(name, account.user));
        if (grown > MAX_BYTES && grown > bytes) {
            throw new AclException("The rules of all users would exceed " + (MAX_BYTES >> 20) + " MB");
        }
        bytes = grown;
        put(name, user);
        dismissClients();
    }

    /** Closes its clients; the caller's own after its reply. */
    public boolean delete(String name) {
        Account account = byName.remove(name);
        if (account != null) {
            bytes -= size(name, account.user);
            dismissClients();
        }
        return account != null;
    }

    /**
     * Makes these the only users, or throws an {@link AclException} and changes nothing. A default user that is left
     * without a password gets that of {@code requirepass}, so that a file cannot open the node by oversight.
     */
    public void replaceAll(List<AclFile.Line> lines) {
        Map<String, User> users = parseAll(lines);
        byName.keySet().retainAll(users.keySet());
        users.forEach(this::put);
        countBytes();
        dismissClients();
    }

    private void countBytes() {
        bytes = byName.values().stream()
                .mapToLong(account -> size(account.name, account.user))
                .sum();
    }

    /** By user, the rules that leave it with just the passwords of {@code password-dir}. */
    private Map<String, List<String>> passwordRules() {
        Passwords passwords = config.passwords();
        Function<List<String>, List<String>> rules =
                words -> Stream.concat(Stream.of("resetpass"), words.stream().map(word -> ">" + word))
                        .toList();
        return passwords.equals(Passwords.NONE)
                ? Map.of()
                : Map.of(
                        Account.DEFAULT,
                        rules.apply(passwords.clients()),
                        Passwords.MEMBER,
                        rules.apply(passwords.members()));
    }

    public ConfigRewrite.Users forRewrite() {
        return new ConfigRewrite.Users(lines(), this::linesAfterStart);
    }

    /** What {@link #lines} would give after a start with these {@code user} directives. */
    private List<String> linesAfterStart(List<List<String>> directives) {
        return parseAll(placed(directives)).entrySet().stream()
                .map(entry -> line(entry.getKey(), entry.getValue()))
                .toList();
    }

    private Map<String, User> parseAll(List<AclFile.Line> lines) {
        Map<String, User> users = new TreeMap<>();
        for (AclFile.Line line : lines) {
            String name = line.words().get(0);
            if (name.isEmpty() || !User.isOneWord(name)) {
                throw new AclException(line.place() + ": Usernames can't contain spaces or null characters");
            }
            if (users.put(name, parse(line)) != null) {
                throw new AclException(
                        line.place() + ": Duplicate user '" + name + "' found. A user can only be defined once");
            }
        }
        String password = config.get(SecurityDirectives.REQUIREPASS);
        User usual = users.getOrDefault(Account.DEFAULT, blank.with(UNRESTRICTED));
        users.put(
                Account.DEFAULT,
                usual.needsNoPassword() && !password.isEmpty() ? usual.with(List.of(">" + password)) : usual);
        passwordRules()
                .forEach((name, rules) -> users.put(
                        name, users.getOrDefault(name, blank.with(UNRESTRICTED)).with(rules)));
        return users;
    }

    /** A word that is no rule may be a password that has lost its sign, so the message gives only its place. */
    private User parse(AclFile.Line line) {
        try {
            return new User(vocabulary)
                    .with(line.words().subList(1, line.words().size()));
        } catch (AclException e) {
            String message = String.valueOf(e.getMessage());
            boolean mayBeSecret = !message.matches("(?s)[^']*'[-+~%&].*");
            throw new AclException(line.place() + ": user "
                    + Words.quote(Bytes.latin1(line.words().get(0))) + ": "
                    + (mayBeSecret ? message.replaceFirst("(?s)'.*'", "'...'") : message));
        }
    }

    private void put(String name, User user) {
        byName.computeIfAbsent(name, unused -> new Account(name, user)).user = user;
    }

    /** Those whose user has gone, or may no longer hear what they have subscribed to. */
    private void dismissClients() {
        for (Client client : clients.all()) {
            Account account = client.account;
            if (account == null || (account.equals(byName.get(account.name)) && maySubscribe(client, account.user))) {
                continue;
            }
            if (client.output.isInCommand()) {
                client.closeAfterReply();
            } else {
                client.close();
            }
        }
    }

    private static boolean maySubscribe(Client client, User user) {
        return client.subscriptions.isEmpty()
                || Arrays.stream(ChannelKind.values())
                        .allMatch(kind -> client.subscriptions.names(kind).stream()
                                .allMatch(name -> user.allowsChannel(name, kind == ChannelKind.PATTERN)));
    }

    private static List<AclFile.Line> placed(List<List<String>> directives) {
        return directives.stream()
                .map(words -> new AclFile.Line("the configuration", words))
                .toList();
    }

    private static String line(String name, User user) {
        return "user " + name + " " + user;
    }

    private static long size(String name, User user) {
        return (long) name.length() + user.toString().length();
    }
}
