package io.russet.server.engine;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.resp.ReplyWriter;
import io.russet.server.changes.ChangeStream;
import io.russet.server.changes.KeyCommandList;
import io.russet.server.client.Client;
import io.russet.server.client.Client.ReplyMode;
import io.russet.server.client.ClientDescription;
import io.russet.server.client.TrackingMode;
import io.russet.server.cluster.Router;
import io.russet.server.cluster.SlotStats;
import io.russet.server.command.Arguments;
import io.russet.server.command.Call;
import io.russet.server.command.Command;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Flag;
import io.russet.server.command.Handler;
import io.russet.server.command.Request;
import io.russet.server.command.Runner;
import io.russet.server.command.Suspension;
import io.russet.server.log.Log;
import io.russet.server.observe.Observers;
import io.russet.server.session.Transactions;
import io.russet.server.stats.ServerStats;
import io.russet.server.tracking.Tracking;
import io.russet.server.waiting.BlockedClients;
import io.russet.server.waiting.Wait;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.keyspace.Keyspace;
import io.russet.storage.memory.StorageFullException;
import io.russet.storage.value.WrongTypeException;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Takes one request from admission to its reply, its effects and its statistics. */
final class Dispatcher implements Runner {
    private static final long HTTP_WARNING_GAP_MS = 60_000;

    private final Keyspace keyspace;
    private final CommandTable commands;
    private final Transactions transactions;
    private final BlockedClients blocked;
    private final ChangeStream stream;
    private final ServerStats stats;
    private final EngineTime time;
    private final Log log;
    private final Gate gate;
    private final Admission admission;
    private final Observers observers;
    private final Tracking tracking;
    private final @Nullable SlotStats slotStats;
    private final Call call;
    private final ArrayDeque<Runnable> interrupted = new ArrayDeque<>();
    private long nextHttpWarningMs;
    private BiConsumer<Suspension, Handler> resumer = (suspension, rest) -> {};
    private BiConsumer<String, CommandError> errorListener = (name, error) -> {};

    /** Takes the replies of a client under {@code CLIENT REPLY OFF}. */
    private final ReplyWriter muted = new ReplyWriter((bytes, length) -> {});

    Dispatcher(Parts parts, Gate gate, Admission admission) {
        this.gate = gate;
        this.admission = admission;
        keyspace = parts.keyspace;
        commands = parts.commands;
        transactions = parts.transactions;
        blocked = parts.blocked;
        stream = parts.stream;
        observers = parts.observers;
        tracking = parts.tracking;
        stats = parts.stats;
        slotStats = parts.router == null ? null : parts.router.stats();
        time = parts.time;
        log = parts.environment.log();
        call = new Call(keyspace, parts.notifier, stream, (suspension, rest) -> resumer.accept(suspension, rest));
    }

    /** Sets what has a suspended command resumed between other commands. */
    void setResumer(BiConsumer<Suspension, Handler> resumer) {
        this.resumer = resumer;
    }

    /** Sets what hears of the errors of replayed commands, with their names. */
    void setErrorListener(BiConsumer<String, CommandError> listener) {
        errorListener = listener;
    }

    /** Where the caller loads a request before {@link #dispatch}. */
    Arguments arguments() {
        return call.arguments();
    }

    /** {@code named} is what the table has for the request's first word. */
    void dispatch(Client client, @Nullable Command named) {
        dispatch(client, named, true);
    }

    /** For a request that is answered while another client's unit is open, and changes no data. */
    void dispatchAside(Client client, @Nullable Command named) {
        dispatch(client, named, false);
    }

    /** Runs the request that has been loaded and admitted, inside the script's unit. */
    void runInScript(Client client, Command command) {
        run(client, command, command.handler(), false);
    }

    private void dispatch(Client client, @Nullable Command named, boolean isUnit) {
        Command command = CommandTable.subcommandOr(named, arguments());
        if (command != null
                && !Admission.isKnownAs(command, call.arg(0))
                && !client.origin.isReplayed()
                && !client.resumed) {
            command = null;
        }
        client.lastCommand = command == null ? "NULL" : command.fullName();
        if (command == null) {
            refuseUnknown(client);
        } else if (admit(client, command)) {
            keyspace.setRecordsUse(!client.noTouch);
            if (isUnit) {
                runAsUnit(client, command, command.handler());
            } else {
                run(client, command, command.handler(), true);
            }
        }
        if (!client.blocked) {
            endRequest(client);
        }
    }

    /** Runs the rest of a suspended command, unless its wait has ended in another way. */
    void resume(Suspension suspension, Handler rest) {
        if (!suspension.isOver()) {
            blocked.release(suspension.client);
            finish(suspension, rest);
        }
    }

    @Override
    public void runNested(Client client, List<Bytes> request) {
        arguments().load(request);
        Command command = Objects.requireNonNull(commands.resolve(request));
        try {
            admission.recheck(client, command, arguments());
        } catch (CommandError denial) {
            command.stats().rejected++;
            sendError(client, denial);
            return;
        }
        client.lastCommand = command.fullName();
        run(client, command, command.handler(), false);
        client.lastCommand = "exec";
    }

    @Override
    public boolean interrupt(Client client, @Nullable CommandError error) {
        Wait wait = blocked.isInterruptible(client) ? blocked.release(client) : null;
        if (wait == null) {
            return false;
        }
        Suspension suspension = wait.suspension;
        if (suspension != null) {
            // This may be inside another command, so the reply is left to the turn in which the client goes on.
            suspension.markOver();
            Handler rest = error == null
                    ? Objects.requireNonNull(suspension.atTimeout())
                    : unused -> {
                        throw error;
                    };
            interrupted.add(() -> finish(suspension, rest));
            return true;
        }
        Command command = Objects.requireNonNull(commands.resolve(wait.request));
        countCall(client, command, wait.request, 0);
        if (error == null) {
            replyTo(client).nilArray();
        } else {
            command.stats().failed++;
            sendError(client, error);
        }
        endRequest(client);
        client.flushSoon();
        return true;
    }

    /** Gives the suspended commands that were interrupted their replies. Due before their clients go on. */
    void finishInterrupted() {
        while (!interrupted.isEmpty()) {
            interrupted.remove().run();
        }
    }

    /** Due when the client has run all requests of its batch. A protocol error after them ends it. */
    void endBatch(Client client) {
        String error = client.batch.error();
        if (error != null) {
            sendError(client, CommandError.of(error));
            client.closeAfterReply();
        }
    }

    void sendError(Client client, CommandError error) {
        if (client.intake != null) {
            client.intake.fail(error.text());
            return;
        } else if (client.origin.isReplayed()) {
            errorListener.accept(
                    arguments().isEmpty()
                            ? ""
                            : Request.shortExcerpt(call.arg(0)).toUpperCase(Locale.ROOT),
                    error);
        } else if (client.origin == Client.Origin.REPLICA) {
            log.warning("Closing a replica that sent what it should not: " + error.text());
            client.close();
        }
        stats.countError(error.text());
        replyTo(client).error(error.text());
    }

    /** Returns whether the command is to run now, having answered it if not. */
    private boolean admit(Client client, Command command) {
        try {
            admission.check(client, command, arguments());
            if (client.transaction == null || command.runsIn(Command.Context.UNQUEUED)) {
                return true;
            }
            transactions.enqueue(client, client.transaction, command, arguments());
            replyTo(client).status("QUEUED");
        } catch (CommandError error) {
            command.stats().rejected++;
            if (Admission.isExec(command)) {
                transactions.end(client);
                String reason =
                        error.text().startsWith("ERR ") ? error.text().substring("ERR ".length()) : error.text();
                sendError(
                        client,
                        error.isRedirection()
                                ? error
                                : CommandError.coded("EXECABORT", "Transaction discarded because of: " + reason));
            } else {
                refuse(client, error);
            }
        }
        return false;
    }

    /** A web page can make a browser post to this port, with commands in the body. Its headers give it away. */
    private void refuseUnknown(Client client) {
        if (call.arg(0).is("post") || call.arg(0).is("host:")) {
            if (time.uptimeMs() >= nextHttpWarningMs) {
                nextHttpWarningMs = time.uptimeMs() + HTTP_WARNING_GAP_MS;
                log.warning("Closing a client that speaks HTTP on the RESP port: " + ClientDescription.brief(client));
            }
            client.close();
        } else {
            refuse(client, admission.unknown(arguments()));
        }
    }

    private void refuse(Client client, CommandError error) {
        transactions.spoil(client);
        sendError(client, error);
    }

    private void finish(Suspension suspension, Handler rest) {
        suspension.markOver();
        suspension.client.resumed = true;
        arguments().load(suspension.request);
        runAsUnit(suspension.client, suspension.command, rest);
        endRequest(suspension.client);
        suspension.client.flushSoon();
    }

    private void runAsUnit(Client client, Command command, Handler handler) {
        client.output.beginCommand();
        gate.beginUnit(client);
        run(client, command, handler, true);
        gate.endUnit(client);
        tracking.settle();
        client.output.endCommand();
    }

    private void run(Client client, Command command, Handler handler, boolean outermost) {
        long startNanos = time.nanos();
        ReplyWriter reply = replyTo(client);
        long replyStart = reply.position();
        call.begin(client, command, reply, outermost && client.origin == Client.Origin.USER);
        if (command.has(Flag.SKIP_MONITOR) && client.origin != Client.Origin.FILE) {
            observers.began(client, command, arguments());
        }
        try {
            handler.run(call);
            gate.spareWatchers(call.sparesWatchers());
            keyspace.endCommand();
            long changedKeys = gate.takeChangedKeys();
            if (changedKeys != Gate.UNCHANGED || call.hasChangedLibraries()) {
                stats.changes += call.changesOr(changedKeys);
                call.replicate(outermost);
            }
            CommandError late = call.takeLateError();
            if (late != null) {
                command.stats().failed++;
                sendError(client, late);
            }
        } catch (RuntimeException | OutOfMemoryError e) {
            fail(client, command, e, reply, replyStart);
        }
        Call.Blocking blocking = call.blocking();
        Suspension suspension = call.suspension();
        if (suspension != null) {
            startWait(suspension);
        } else if (blocking != null) {
            startWait(client, blocking);
        }
        Client principal = client.principal();
        if (principal.origin != Client.Origin.FILE && principal.intake == null) {
            account(client, command, time.lap() - startNanos, suspension == null && blocking == null);
        }
        if (slotStats != null && outermost && client.slot != Router.NO_SLOT && slotStats.isOn()) {
            slotStats.served(client.slot, time.nanos() - startNanos, reply.position() - replyStart);
        }
        TrackingMode mode = principal.tracking;
        if (mode != null) {
            tracking.ran(principal, mode, command, arguments());
        }
    }

    private void account(Client client, Command command, long nanos, boolean ended) {
        if (!client.resumed && !command.has(Flag.SKIP_MONITOR)) {
            observers.began(client, command, arguments());
        }
        if (ended) {
            countCall(client, command, arguments(), nanos);
        } else {
            client.earlierNanos += nanos;
        }
    }

    private void countCall(Client client, Command command, List<Bytes> request, long lastNanos) {
        long nanos = client.earlierNanos + lastNanos;
        command.stats().nanos += nanos;
        command.stats().calls++;
        stats.commandsProcessed++;
        observers.ended(client.principal(), command, request, nanos);
    }

    /** Whatever the command changed before it failed reaches the change stream as the keys now are. */
    private void fail(Client client, Command command, Throwable cause, ReplyWriter reply, long replyStart) {
        gate.spareWatchers(false);
        for (Cell cell : keyspace.recover()) {
            restate(cell);
        }
        keyspace.endCommand();
        stats.changes += Math.max(0, gate.takeChangedKeys());
        command.stats().failed++;
        CommandError error = explain(command, cause);
        if (reply.rewind(replyStart)) {
            sendError(client, error);
        } else {
            log.warning("Closing a client whose reply to " + command.fullName() + " broke off: " + error.text());
            client.close();
        }
    }

    private void restate(Cell cell) {
        if (stream.isActive()) {
            int database = cell.database().index();
            stream.append(database, List.of(Bytes.latin1("DEL"), cell.key()), false);
            KeyCommandList.describe(cell, effect -> stream.append(database, effect, false));
        }
    }

    private CommandError explain(Command command, Throwable cause) {
        if (cause instanceof CommandError error) {
            return error;
        }
        if (cause instanceof WrongTypeException) {
            return CommandError.coded("WRONGTYPE", "Operation against a key holding the wrong kind of value");
        }
        if (cause instanceof StorageFullException || cause instanceof OutOfMemoryError) {
            return MemoryGuard.memoryFull();
        }
        log.defect("Internal error in " + command.fullName(), cause);
        return CommandError.unsupported("internal error in '" + command.fullName() + "': see the node's log");
    }

    private void startWait(Suspension suspension) {
        Wait wait = new Wait(suspension, deadlineAfter(call.suspendedMs()));
        if (suspension.client.inputEnded && wait.isInterruptible()) {
            suspension.client.closeAfterReply();
        } else {
            blocked.add(wait);
        }
    }

    private void startWait(Client client, Call.Blocking blocking) {
        if (client.inputEnded) {
            client.closeAfterReply();
            return;
        }
        blocked.add(
                new Wait(client, Arguments.copyOf(blocking.request()), blocking, deadlineAfter(blocking.timeoutMs())));
    }

    /** The clock is rounded down, so one more millisecond keeps the wait from ending early. */
    private long deadlineAfter(long timeoutMs) {
        return timeoutMs == 0 ? Wait.FOR_EVER : time.uptimeMs() + timeoutMs + 1;
    }

    private ReplyWriter replyTo(Client client) {
        return (client.origin != Client.Origin.USER && client.origin != Client.Origin.SCRIPT)
                        || client.replyMode == ReplyMode.OFF
                        || client.replyMode == ReplyMode.SKIP_THIS
                ? muted
                : client.output.writer();
    }

    private static void endRequest(Client client) {
        client.resumed = false;
        client.earlierNanos = 0;
        if (client.askingFor > 0 && client.transaction == null) {
            client.askingFor--;
        }
        if (client.tracking != null) {
            Tracking.requestEnded(client, client.tracking);
        }

        if (client.replyMode == ReplyMode.SKIP_NEXT) {
            client.replyMode = ReplyMode.SKIP_THIS;
        } else if (client.replyMode == ReplyMode.SKIP_THIS) {
            client.replyMode = ReplyMode.ON;
        }
    }
}
