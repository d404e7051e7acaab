package io.russet.server.engine;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.resp.ReplyWriter;
import io.russet.server.client.Client;
import io.russet.server.client.ScriptLink;
import io.russet.server.command.Arguments;
import io.russet.server.command.Command;
import io.russet.server.command.CommandError;
import io.russet.server.command.Flag;
import io.russet.server.script.ScriptHost;
import io.russet.server.script.ScriptRun;
import io.russet.storage.keyspace.Database;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs a script's commands, as a client of their own that has the caller's user and begins in its database. They belong to the
 * unit of the command that began the script, so their effects travel as one transaction.
 */
final class ScriptCalls implements ScriptHost {
    private final Parts parts;
    private final Dispatcher dispatcher;
    private final ScriptAdmission admission;
    private final BusyDesk desk;
    private final EngineTime time;

    private ScriptLink link;
    private Client client;
    private @Nullable ScriptRun running;

    /** The dispatcher must be one that nothing else uses. */
    ScriptCalls(Parts parts, Dispatcher dispatcher, ScriptAdmission admission, BusyDesk desk) {
        this.parts = parts;
        this.dispatcher = dispatcher;
        this.admission = admission;
        this.desk = desk;
        time = parts.time;
        link = newLink();
        client = parts.clients.forScripts(link, parts.keyspace.database(0));
    }

    @Override
    public void begin(ScriptRun run) {
        admission.checkStart(run);
        running = run;
        run.startNanos = time.nanos();
        actFor(run.caller, run.caller.database);
    }

    @Override
    public Bytes call(ScriptRun run, List<Bytes> request) {
        Arguments arguments = dispatcher.arguments();
        arguments.load(request);
        ReplyWriter writer = client.output.writer();
        writer.setResp3(run.wantsResp3);
        Command command = parts.commands.resolve(arguments);
        try {
            execute(run, admission.check(run, command, arguments));
        } catch (CommandError refusal) {
            if (command != null) {
                command.stats().rejected++;
            }
            dispatcher.sendError(client, refusal);
        }
        Bytes reply = link.take(writer);
        desk.attend(run, time.nanos());
        return client.isOpen() && link.isAlive() ? reply : recover(run);
    }

    @Override
    public boolean permits(ScriptRun run, List<Bytes> request) {
        return admission.permits(run, parts.commands.resolve(request), request);
    }

    @Override
    public void takeTurn(ScriptRun run) {
        desk.attend(run, time.lap());
    }

    @Override
    public void end(ScriptRun run) {
        running = null;
        client.caller = null;
        link.release();
        dispatcher.arguments().release();
        desk.close();
    }

    @Override
    public @Nullable ScriptRun running() {
        return running;
    }

    @Override
    public long elapsedMs(ScriptRun run) {
        return (time.nanos() - run.startNanos) / 1_000_000;
    }

    private void execute(ScriptRun run, Command command) {
        run.hasWritten |= command.has(Flag.WRITE);
        parts.keyspace.setRecordsUse(!run.caller.noTouch);
        parts.stream.restrictCommands(run.toFile, run.toReplicas);
        time.lap();
        try {
            dispatcher.runInScript(client, command);
        } finally {
            parts.stream.restrictCommands(true, true);
        }
    }

    /** The reply broke off, or was too large to keep. The command has run all the same. */
    private Bytes recover(ScriptRun run) {
        run.hasDiverged = true;
        Database selected = client.database;
        link = newLink();
        client = parts.clients.forScripts(link, selected);
        actFor(run.caller, selected);
        dispatcher.sendError(
                client, CommandError.coded("OOM", "the reply does not fit in the memory that Lua may hold"));
        return link.take(client.output.writer());
    }

    private void actFor(Client caller, Database database) {
        client.caller = caller;
        client.account = caller.account;
        client.database = database;
    }

    private ScriptLink newLink() {
        return new ScriptLink(parts.environment.budget().luaBytes());
    }
}
