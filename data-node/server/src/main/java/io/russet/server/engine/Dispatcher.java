package io.russet.server.engine;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.resp.ReplyWriter;
import io.russet.server.changes.ChangeStream;
import io.russet.server.changes.KeyRewriter;
import io.russet.server.client.Client;
import io.russet.server.client.Client.ReplyMode;
import io.russet.server.client.ClientDescription;
import io.russet.server.command.Arguments;
import io.russet.server.command.Call;
import io.russet.server.command.Command;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Runner;
import io.russet.server.log.Log;
import io.russet.server.session.Transactions;
import io.russet.server.stats.ServerStats;
import io.russet.server.waiting.BlockedClients;
import io.russet.server.waiting.Wait;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.keyspace.Keyspace;
import io.russet.storage.memory.StorageFullException;
import io.russet.storage.value.WrongTypeException;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Takes one request from admission to its reply, its effects and its statistics. */
final class Dispatcher implements Runner {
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
    private final Call call;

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
        stats = parts.stats;
        time = parts.time;
        log = parts.environment.log();
        call = new Call(keyspace, parts.notifier, stream);
    }

    /** Where the caller loads a request before {@link #dispatch}. */
    Arguments arguments() {
        return call.arguments();
    }

    /** {@code named} is what the table has for the request's first word. */
    void dispatch(Client client, @Nullable Command named) {
        Command command = CommandTable.subcommandOr(named, arguments());
        client.lastCommand = command == null ? "NULL" : command.fullName();
        if (command == null) {
            refuseUnknown(client);
        } else if (admit(client, command)) {
            keyspace.setRecordsUse(!client.noTouch);
            client.output.beginCommand();
            gate.beginUnit();
            run(client, command, true);
            gate.endUnit();
            client.output.endCommand();
        }
        if (!client.blocked) {
            endRequest(client);
        }
    }

    @Override
    public void runNested(Client client, List<Bytes> request) {
        arguments().load(request);
        run(client, Objects.requireNonNull(commands.resolve(request)), false);
    }

    @Override
    public boolean interrupt(Client client, @Nullable CommandError error) {
        Wait wait = blocked.release(client);
        if (wait == null) {
            return false;
        }
        Command command = Objects.requireNonNull(commands.resolve(wait.request));
        command.stats().calls++;
        stats.commandsProcessed++;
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

    void sendError(Client client, CommandError error) {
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
                sendError(client, CommandError.coded("EXECABORT", "Transaction discarded because of: " + reason));
            } else {
                refuse(client, error);
            }
        }
        return false;
    }

    /** A web page can make a browser post to this port, with commands in the body. Its headers give it away. */
    private void refuseUnknown(Client client) {
        if (call.arg(0).is("post") || call.arg(0).is("host:")) {
            log.warning("Closing a client that speaks HTTP on the RESP port: " + ClientDescription.brief(client));
            client.close();
        } else {
            refuse(client, admission.unknown(arguments()));
        }
    }

    private void refuse(Client client, CommandError error) {
        transactions.spoil(client);
        sendError(client, error);
    }

    private void run(Client client, Command command, boolean mayBlock) {
        long startNanos = time.nanos();
        ReplyWriter reply = replyTo(client);
        long replyStart = reply.position();
        call.begin(client, command, reply, mayBlock);
        try {
            command.handler().run(call);
            keyspace.endCommand();
            long changedKeys = gate.takeChangedKeys();
            if (changedKeys != Gate.UNCHANGED) {
                stats.changes += call.changesOr(changedKeys);
                call.replicate();
            }
        } catch (RuntimeException | OutOfMemoryError e) {
            fail(client, command, e, reply, replyStart);
        }
        Call.Blocking blocking = call.blocking();
        if (blocking == null) {
            command.stats().calls++;
            stats.commandsProcessed++;
        } else {
            startWait(client, blocking);
        }
        command.stats().nanos += time.lap() - startNanos;
    }

    /** Whatever the command changed before it failed reaches the change stream as the keys now are. */
    private void fail(Client client, Command command, Throwable cause, ReplyWriter reply, long replyStart) {
        for (Cell cell : keyspace.recover()) {
            KeyRewriter.rewrite(cell, stream);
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
        return CommandError.of("internal error in '" + command.fullName() + "': see the node's log");
    }

    private void startWait(Client client, Call.Blocking blocking) {
        if (client.inputEnded) {
            client.closeAfterReply();
            return;
        }
        List<Bytes> request = Arguments.copyOf(arguments());
        // The clock is rounded down, so one more millisecond keeps the wait from ending early.
        long deadlineMs = blocking.timeoutMs() == 0 ? Wait.FOR_EVER : time.uptimeMs() + blocking.timeoutMs() + 1;
        blocked.add(new Wait(
                client, request, request.subList(blocking.from(), blocking.to()), blocking.type(), deadlineMs));
    }

    private ReplyWriter replyTo(Client client) {
        return client.replyMode == ReplyMode.OFF || client.replyMode == ReplyMode.SKIP_THIS
                ? muted
                : client.output.writer();
    }

    private static void endRequest(Client client) {
        if (client.replyMode == ReplyMode.SKIP_NEXT) {
            client.replyMode = ReplyMode.SKIP_THIS;
        } else if (client.replyMode == ReplyMode.SKIP_THIS) {
            client.replyMode = ReplyMode.ON;
        }
    }
}
