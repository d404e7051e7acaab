package io.russet.server.command;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.number.ExtendedFloat;
import io.russet.protocol.resp.ReplyWriter;
import io.russet.server.changes.ChangeStream;
import io.russet.server.changes.Deletions;
import io.russet.server.changes.Effect;
import io.russet.server.client.Client;
import io.russet.server.pubsub.KeyEvent;
import io.russet.server.pubsub.KeyNotifier;
import io.russet.storage.keyspace.Cell;
import io.russet.storage.keyspace.Database;
import io.russet.storage.keyspace.Keyspace;
import io.russet.storage.value.ValueType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One run of a command: all that a handler of data needs. The instance is reused.
 *
 * <p>A handler does not report its changes to {@code WATCH}, blocked clients or the change stream; the keyspace's gate
 * does. It only names them, with {@link #changed}, and restates itself with {@link #replicateAs} if running it again
 * could give another result.
 */
public final class Call extends Request {
    /** The timeout of a command that never waits. */
    public static final long NO_WAIT = -1;

    private final Keyspace keyspace;
    private final KeyNotifier notifier;
    private final ChangeStream stream;
    private final BiConsumer<Suspension, Handler> resumer;
    private final List<List<Bytes>> effects = new ArrayList<>();
    private @Nullable Client client;
    private @Nullable Command command;
    private @Nullable ReplyWriter reply;
    private @Nullable Blocking blocking;
    private @Nullable Suspension suspension;
    private long suspendedMs;
    private @Nullable CommandError lateError;
    private boolean mayBlock;
    private boolean sparesWatchers;
    private boolean replicated;
    private boolean changedLibraries;
    private long changes;

    public Call(Keyspace keyspace, KeyNotifier notifier, ChangeStream stream, BiConsumer<Suspension, Handler> resumer) {
        this.resumer = resumer;
        this.keyspace = keyspace;
        this.notifier = notifier;
        this.stream = stream;
    }

    /**
     * A handler's wish to run a request again once one of the keys among its arguments {@code from} up to {@code to} is ready.
     * With {@code needsKeys}, a key's absence is tested too. A timeout of 0 is none.
     */
    public record Blocking(
            List<Bytes> request, int from, int to, Predicate<Cell> ready, boolean needsKeys, long timeoutMs) {}

    /** For the dispatcher, once the arguments are loaded. */
    public void begin(Client caller, Command called, ReplyWriter writer, boolean blockingAllowed) {
        client = caller;
        command = called;
        reply = writer;
        mayBlock = blockingAllowed;
        blocking = null;
        suspension = null;
        lateError = null;
        changes = 0;
        sparesWatchers = false;
        replicated = false;
        changedLibraries = false;
        if (!effects.isEmpty()) {
            effects.clear();
        }
    }

    public Client client() {
        return Objects.requireNonNull(client);
    }

    public Command command() {
        return Objects.requireNonNull(command);
    }

    public ReplyWriter reply() {
        return Objects.requireNonNull(reply);
    }

    /** Whether nobody will read the reply. A handler whose reply has no bound must then stop. */
    public boolean isReplyUnwanted() {
        return client().isClosed() || reply != client().output.writer();
    }

    public Keyspace keyspace() {
        return keyspace;
    }

    public Database db() {
        return client().database;
    }

    public boolean isInCluster() {
        return keyspace.isBySlot();
    }

    public void refuseInCluster(String error) {
        if (isInCluster()) {
            throw CommandError.unsupported(error);
        }
    }

    public long nowMs() {
        return keyspace.nowMs();
    }

    /** Opens the key at the index for reading. */
    public Cell read(int index) {
        return db().read(arg(index));
    }

    public Cell write(int index) {
        return db().write(arg(index));
    }

    /** The database that the argument numbers. */
    public Database databaseAt(int index) {
        return database(longAt(index, Integer.MIN_VALUE, Integer.MAX_VALUE));
    }

    public Database database(long number) {
        if (number < 0 || number >= keyspace.databaseCount()) {
            throw CommandError.unsupported("DB index is out of range");
        }
        return keyspace.database((int) number);
    }

    /** Reads seconds, which may have a fraction, as milliseconds. */
    public long timeoutMsAt(int index) {
        ExtendedFloat seconds = extendedFloat(arg(index), "timeout is not a float or out of range");
        return checkedTimeout(seconds.ceilTimes(1000));
    }

    public long wholeTimeoutMsAt(int index) {
        return checkedTimeout(longAt(index, "timeout is not an integer or out of range"));
    }

    private long checkedTimeout(long ms) {
        if (ms < 0) {
            throw CommandError.of("timeout is negative");
        }
        if (ms > Long.MAX_VALUE - nowMs()) {
            throw CommandError.of("timeout is out of range");
        }
        return ms;
    }

    /** Names a change for keyspace notifications, with the {@code new} and {@code del} that come with it. */
    public void changed(Cell cell, KeyEvent event) {
        cell.willChange();
        if (notifier.isOn()) {
            if (cell.takeCreated()) {
                announce(cell, KeyEvent.NEW);
            }
            announce(cell, event);
            if (event.isAboutElements() && !cell.exists()) {
                announce(cell, KeyEvent.DEL);
            }
        }
    }

    /** Like {@link #changed(Cell, KeyEvent)}, for a change to so many elements. With none there was no change. */
    public void changed(Cell cell, KeyEvent event, long elements) {
        if (elements > 0) {
            countChanges(elements);
            changed(cell, event);
        }
    }

    /** Counts towards {@code rdb_changes_since_last_save} in place of the number of changed keys. */
    public void countChanges(long count) {
        changes += count;
    }

    /** The command has changed the libraries of functions, which pass no gate. */
    public void changedLibraries() {
        changedLibraries = true;
        changes++;
    }

    public boolean hasChangedLibraries() {
        return changedLibraries;
    }

    public long changesOr(long changedKeys) {
        return changes > 0 ? changes : changedKeys;
    }

    /** The changes are bookkeeping, such as a consumer group's: they spoil no {@code WATCH} and no client's cache. */
    public void spareWatchers() {
        sparesWatchers = true;
    }

    public boolean sparesWatchers() {
        return sparesWatchers;
    }

    /** Publishes just this event. */
    public void announce(Cell cell, KeyEvent event) {
        notifier.announce(event, cell.database(), cell.key());
    }

    /** Whether {@link #replicateAs} is worth the trouble of building its arguments. */
    public boolean isReplicating() {
        return stream.isActive();
    }

    public Deletions deletions() {
        return stream.deletions();
    }

    /** Adds an effect to stand in the change stream in place of the request, if any data changes. */
    public void replicateAs(String name, Bytes... arguments) {
        if (isReplicating()) {
            List<Bytes> effect = new ArrayList<>();
            effect.add(Bytes.latin1(name));
            Collections.addAll(effect, arguments);
            replicateAs(effect);
        }
    }

    public void replicateAs(List<Bytes> effect) {
        if (isReplicating()) {
            effects.add(Arguments.copyOf(effect));
        }
    }

    /** Does the work of another request, which then stands in the change stream for this one. */
    public void restate(List<Bytes> request, Handler handler) {
        List<Bytes> own = new ArrayList<>();
        arguments().forEach(word -> own.add(word.slice(0, word.length())));
        replicateAs(request);
        arguments().load(request);
        try {
            handler.run(this);
        } finally {
            arguments().load(own);
        }
    }

    /** Puts the command's effects into the change stream. */
    public void replicate(boolean endsUnit) {
        if (effects.isEmpty() && !replicated) {
            stream.append(db().index(), request(), endsUnit);
        }
        for (List<Bytes> effect : effects) {
            stream.append(db().index(), effect, endsUnit && effects.size() == 1);
        }
    }

    /** Sends the request to the replicas, though it has changed nothing. */
    public void tellReplicas() {
        stream.appendForReplicas(db().index(), request(), mayBlock);
    }

    /** Like {@link #replicateAs}, for one of more effects than could be kept. */
    public void replicateNow(List<Bytes> effect) {
        replicated = true;
        stream.append(db().index(), effect, false);
    }

    /** Under the command's own name, whatever this node's clients call it. */
    private List<Bytes> request() {
        return command().alias() == null ? arguments() : Effect.of(command().rootName(), argsFrom(1));
    }

    /** Replies with an error, where throwing it would say that the changes so far were not meant. */
    public void failAfterChanges(CommandError error) {
        lateError = error;
    }

    public @Nullable CommandError takeLateError() {
        CommandError error = lateError;
        lateError = null;
        return error;
    }

    /** Leaves the reply to whoever resumes the suspension. Not for a command that {@link #isNested}. */
    public Suspension suspend() {
        suspension = new Suspension(this, null, resumer);
        suspendedMs = 0;
        return suspension;
    }

    /** Like {@link #suspend()}, but after so long, unless that is 0, the handler gives the reply. */
    public Suspension suspend(long timeoutMs, Handler atTimeout) {
        suspension = new Suspension(this, atTimeout, resumer);
        suspendedMs = timeoutMs;
        return suspension;
    }

    public @Nullable Suspension suspension() {
        return suspension;
    }

    public long suspendedMs() {
        return suspendedMs;
    }

    /** Due before the client is made to watch, wait on or subscribe to these names. */
    public void requireRoomToKeep(List<Bytes> names) {
        if (!client().canHold(Client.bytesToKeep(names))) {
            throw CommandError.sessionsFull();
        }
    }

    /** Waits for a key of the type instead of replying. Returns false where that is not allowed, as in a transaction. */
    public boolean block(int fromKey, int toKey, ValueType type, long timeoutMs) {
        return timeoutMs != NO_WAIT
                && block(new Blocking(arguments(), fromKey, toKey, cell -> cell.type() == type, false, timeoutMs));
    }

    public boolean block(Blocking wish) {
        if (mayBlock && wish.timeoutMs != NO_WAIT) {
            requireRoomToKeep(arguments());
            blocking = wish;
        }
        return blocking != null;
    }

    public boolean isInScript() {
        return client().origin == Client.Origin.SCRIPT;
    }

    /** Whether it runs inside another command, such as {@code EXEC}. */
    public boolean isNested() {
        return !mayBlock;
    }

    public @Nullable Blocking blocking() {
        return blocking;
    }
}
