package io.russet.server.engine;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.access.Authentication;
import io.russet.server.availability.Availability;
import io.russet.server.client.Client;
import io.russet.server.client.Intake;
import io.russet.server.client.Transaction;
import io.russet.server.cluster.Router;
import io.russet.server.command.Arguments;
import io.russet.server.command.Command;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Flag;
import io.russet.server.command.Request;
import io.russet.server.config.Config;
import io.russet.server.config.SecurityDirectives;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Decides whether a request may run or be queued. The order of the checks is Redis's, as it decides the error. */
final class Admission {
    private static final int MAX_ECHOED_BYTES = 128;

    private final Config config;
    private final CommandTable commands;
    private final Authentication authentication;
    private final Availability availability;
    private final MemoryGuard memory;
    private final @Nullable Router router;
    private @Nullable CommandError busy;

    Admission(Parts parts, MemoryGuard memory) {
        this.memory = memory;
        config = parts.config;
        router = parts.router;
        availability = parts.availability;
        commands = parts.commands;
        authentication = parts.authentication;
    }

    /** Whether a client may call the command by this name. */
    static boolean isKnownAs(Command command, Bytes name) {
        String alias = command.alias();
        return alias == null || (!alias.isEmpty() && name.is(alias));
    }

    static boolean isExec(Command command) {
        return command.name().equals("exec");
    }

    CommandError unknown(List<Bytes> request) {
        Command container = commands.find(request.get(0));
        if (container != null && isKnownAs(container, request.get(0))) {
            return CommandError.unsupported("unknown subcommand '" + Request.shortExcerpt(request.get(1)) + "'. Try "
                    + container.name().toUpperCase(Locale.ROOT) + " HELP.");
        }
        StringBuilder echo = new StringBuilder();
        for (int i = 1; i < request.size() && echo.length() < MAX_ECHOED_BYTES; i++) {
            String word = Request.shortExcerpt(request.get(i));
            int length = Math.min(word.length(), MAX_ECHOED_BYTES - echo.length());
            echo.append('\'').append(word, 0, length).append("' ");
        }
        return CommandError.unsupported(
                "unknown command '" + Request.shortExcerpt(request.get(0)) + "', with args beginning with: " + echo);
    }

    /** While it is set, this is the answer to all but a few commands. */
    void setBusy(@Nullable CommandError error) {
        busy = error;
    }

    void check(Client client, Command command, Arguments request) {
        if (!command.accepts(request.size())) {
            throw CommandError.arity(command);
        }
        if (client.intake != null) {
            checkImport(client, client.intake, command, request);
            return;
        }
        if ((client.origin != Client.Origin.USER || client.monitors) && !checkPeer(client, command)) {
            return;
        }
        if (command.runsIn(Command.Context.DEBUGGING)
                && !config.get(SecurityDirectives.ENABLE_DEBUG_COMMAND).allows(client.isLocal())) {
            throw CommandError.of("DEBUG command not allowed. Start the node with enable-debug-command set to yes, "
                    + "or set to local and connect over loopback.");
        }
        if (!authentication.admits(client) && !command.has(Flag.NO_AUTH)) {
            throw CommandError.coded("NOAUTH", "Authentication required.");
        }
        authentication.authorize(client, command, request, false);
        if (busy != null && !isAllowedWhileBusy(client, command, request)) {
            throw busy;
        }
        if (router != null) {
            router.route(client, command, request);
        }
        Command.Traits traits = command.traits(request);
        if (client.transaction != null) {
            checkInTransaction(client.transaction, command, request);
        } else if (traits.grows()) {
            memory.requireRoom(request.totalBytes());
        }
        if (availability.isRestricted()) {
            checkAvailability(client, command, traits, request);
        }
        if (!client.subscriptions.isEmpty()
                && !client.output.writer().isResp3()
                && !command.runsIn(Command.Context.SUBSCRIBED)) {
            throw CommandError.of("Can't execute '" + command.fullName()
                    + "': only (P|S)SUBSCRIBE / (P|S)UNSUBSCRIBE / PING / QUIT / RESET are allowed in this context");
        }
    }

    /** For a queued request, as the user's rules may have changed since. */
    void recheck(Client client, Command command, Arguments request) {
        authentication.authorize(client, command, request, true);
    }

    /** Whether the request must wait for a pause to end. One that is only queued need not. */
    boolean mustWait(Client client, Command command, Arguments request) {
        if (router != null && router.isHolding() && client.intake == null && router.holds(command, request)) {
            return true;
        } else if (!availability.isPaused()) {
            return false;
        }
        if ((availability.isPaused(Availability.Pause.CLIENT_ALL) && !command.runsIn(Command.Context.UNPAUSED))
                || (availability.isPaused(Availability.Pause.EARLY_LOADING) && !command.has(Flag.LOADING))) {
            return true;
        }
        Transaction transaction = client.transaction;
        if (!availability.isPausedForMoreThan(Availability.Pause.MAKING_ROOM)) {
            // Deletions help, and a Sentinel's ping would wait behind its PUBLISH.
            return transaction == null ? command.traits(request).grows() : isExec(command) && transaction.grows;
        }
        return transaction == null ? command.traits(request).replicates() : isExec(command) && transaction.replicates;
    }

    /** Nothing can be queued, as making room for it may evict. */
    private static boolean isAllowedWhileBusy(Client client, Command command, Arguments request) {
        return command.has(Flag.ALLOW_BUSY)
                && (client.transaction == null || command.runsIn(Command.Context.UNQUEUED))
                && (!command.name().equals("shutdown") || request.stream().anyMatch(word -> word.is("nosave")));
    }

    /** It has the permission to import, and may do nothing but write to those slots. The node's limits do apply. */
    private void checkImport(Client client, Intake intake, Command command, Arguments request) {
        if (command.fullName().equals("cluster|importslots")) {
            return;
        }
        boolean isPlainWrite = command.isReplicated()
                && !command.mayRunLong()
                && !command.name().equals("migrate");
        intake.admit(isPlainWrite ? Objects.requireNonNull(router).slotOf(command, request) : Router.NO_SLOT);
        memory.requireRoom(request.totalBytes());
        if (availability.isRestricted()) {
            checkAvailability(client, command, command.traits(request), request);
        }
    }

    /** Returns whether the usual checks apply. What is replayed has passed them where it first ran. */
    private static boolean checkPeer(Client client, Command command) {
        boolean allowed = client.origin.isReplayed()
                ? !command.has(Flag.ADMIN) || command.name().equals("replconf")
                : !command.isReplicated() && !command.has(Flag.READONLY);
        if (!allowed) {
            throw CommandError.unsupported(
                    client.origin.isReplayed()
                            ? "a recorded stream cannot hold this command"
                            : "Replica can't interact with the keyspace");
        }
        return !client.origin.isReplayed();
    }

    private void checkAvailability(Client client, Command command, Command.Traits traits, Arguments request) {
        Transaction queued = isExec(command) ? client.transaction : null;
        boolean writes = traits.writes() || (queued != null && queued.writes);
        for (Map.Entry<Availability.Refusal, String> refusal :
                availability.refusals().entrySet()) {
            boolean applies = switch (refusal.getKey().scope) {
                case WRITES -> writes;
                case WRITES_AND_PING -> writes || command.name().equals("ping");
                case FRESH_DATA -> !traits.allowsStale() || (queued != null && queued.needsFreshData);
                case DATA ->
                    !command.has(Flag.LOADING)
                            || disturbsLoading(command, request)
                            || (queued != null && queued.needsData);
            };
            if (applies) {
                throw CommandError.whole(refusal.getValue());
            }
        }
    }

    /** Whether it sets a directive that a load in progress depends on. */
    private static boolean disturbsLoading(Command command, Arguments request) {
        for (int i = 2; i < request.size() && command.fullName().equals("config|set"); i += 2) {
            Bytes name = request.get(i);
            if (name.is("dir") || name.is("appendonly") || name.is("repl-diskless-load")) {
                return true;
            }
        }
        return false;
    }

    /** Queueing takes memory too, so only the commands that end a transaction are free of that check. */
    private void checkInTransaction(Transaction transaction, Command command, Arguments request) {
        if (command.has(Flag.NO_MULTI)) {
            throw CommandError.of("Command not allowed inside a transaction");
        }
        if (isExec(command) && transaction.grows) {
            memory.requireRoom(transaction.bytes);
        } else if (!command.runsIn(Command.Context.UNQUEUED)) {
            memory.requireRoom(request.totalBytes());
        }
    }
}
