package io.russet.server.migration;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.client.Client;
import io.russet.server.client.Intake;
import io.russet.server.cluster.Sweeper;
import io.russet.server.command.CommandError;
import io.russet.server.config.ReplicationDirectives;
import io.russet.server.gossip.Topology;
import io.russet.server.primary.Replicas;
import io.russet.storage.keyspace.Database;
import io.russet.storage.memory.StorageFullException;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * The target's side. The source's commands run as a client's, so they reach this node's replicas and file as any change does. The slots
 * are marked first, so whatever ends the import, their keys are deleted unless the slots have become this shard's.
 */
final class Import extends Job implements Intake {
    private static final long ALIVE_MS = 1000;

    private final Client client;
    private final long evictions;
    private boolean marked;
    private long saidMs;
    private boolean active;
    private long activeMs;

    /** No offer is older than the last word that all was safe. */
    private long safeMs;

    private @Nullable Barrier barrier;
    private @Nullable String fault;

    /** The wait for all so far to be safe. With an epoch, the slots are then to be claimed. */
    private static final class Barrier {
        final OptionalLong offerEpoch;
        long offset = -1;
        boolean inFile;

        Barrier(OptionalLong offerEpoch) {
            this.offerEpoch = offerEpoch;
        }
    }

    Import(Shard shard, Terms terms, Client client) {
        super(shard, terms, State.WAITING);
        this.client = client;
        evictions = shard.losses().evictions;
        saidMs = shard.nowMs();
        activeMs = saidMs;
        client.becomeImport(this);
    }

    @Override
    public void admit(int slot) {
        if (state() != State.RECEIVING
                || fault != null
                || slot < 0
                || !terms.slots().has(slot)) {
            throw CommandError.of("the source has sent a command that is no part of the import");
        }
        active = true;
    }

    @Override
    public void fail(String error) {
        fault = fault == null ? error : fault;
    }

    void sync(OptionalLong offerEpoch) {
        active = true;
        barrier = new Barrier(offerEpoch);
    }

    @Override
    void review() {
        if (state() == State.SWITCHING) {
            awaitSwitch();
            return;
        }
        try {
            requireNoObstacle();
            requireProgress();
            if (state() == State.WAITING) {
                prepare();
            } else if (barrier != null) {
                pass(barrier);
            }
        } catch (CommandError e) {
            decline(e.text().replaceFirst("^ERR ", ""));
        } catch (StorageFullException e) {
            decline("its memory is full");
        }
        if (!isOver() && shard.nowMs() - saidMs >= ALIVE_MS) {
            say(Lines.ALIVE);
        }
    }

    private void decline(String reason) {
        if (!isOver() && state() != State.SWITCHING) {
            say(Lines.DECLINED + reason);
            end(State.FAILED, reason);
        }
    }

    /** The source closes the connection, so that it has read the last line first. */
    @Override
    void release() {
        if (marked) {
            terms.slots().stream()
                    .forEach(slot -> shard.node().keyspace().arriving().set(slot, false));
            shard.sweeper().settleCopies(terms.slots(), shard.topology());
        }
        shard.setting().scheduler().after(5 * ALIVE_MS * 1_000_000, client::close);
    }

    private void requireNoObstacle() {
        String reason = fault == null ? obstacle() : fault;

        if (reason != null) {
            throw CommandError.of(reason);
        } else if (!client.isOpen()) {
            throw CommandError.of("the link to the source has ended");
        } else if (shard.losses().evictions != evictions) {
            throw CommandError.of("the target has reached its memory limit");
        }
    }

    private void requireProgress() {
        if (active) {
            active = false;
            activeMs = shard.nowMs();
            heard();
        } else if (shard.nowMs() - activeMs
                > shard.setting().config().get(ReplicationDirectives.REPL_TIMEOUT) * 1000L) {
            throw CommandError.of(
                    barrier == null
                            ? "nothing has been imported for repl-timeout"
                            : "the target's replicas or append-only file have not caught up within repl-timeout");
        }
    }

    /** Keys without a marker are of unknown worth, and are left to an operator. */
    private void prepare() {
        Sweeper sweeper = shard.sweeper();
        if (shard.node().availability().isPaused() || !sweeper.isDoneWith(terms.slots())) {
            return;
        }
        Database database = shard.node().keyspace().database(0);
        OptionalInt occupied = terms.slots().stream()
                .filter(slot -> database.sizeOfSlot(slot) > 0)
                .findFirst();
        if (occupied.isPresent()) {
            throw CommandError.of("the target holds keys of slot " + occupied.getAsInt() + " already");
        }
        marked = true;
        terms.slots().stream().forEach(slot -> {
            shard.node().keyspace().arriving().set(slot, true);
            sweeper.mark(slot);
        });
        enter(State.RECEIVING);
        say(Lines.READY);
    }

    private void pass(Barrier current) {
        Replicas replicas = shard.node().replicas();
        if (current.offset < 0) {
            current.offset = replicas.offset();
            replicas.requestAcks();
            shard.aof().sync(failure -> {
                current.inFile = failure == null;
                if (failure != null) {
                    fail("the target cannot write its append-only file: " + failure);
                }
            });
        }
        int copies = replicas.count(replica -> replica.hasApplied(current.offset));
        if (!current.inFile || copies < shard.topology().tally().liveReplicas()) {
            return;
        }
        if (current.offerEpoch.isEmpty()) {
            barrier = null;
            safeMs = shard.nowMs();
            say(Lines.SAFE);
        } else if (shard.membership()
                .ask(orders -> orders.takeSlots(
                        terms.slots(), terms.sourceId(), current.offerEpoch.getAsLong(), shard.nowMs() - safeMs))) {
            enter(State.SWITCHING);
        }
    }

    private void awaitSwitch() {
        Topology topology = shard.topology();
        if (!topology.switching().taken().overlaps(terms.slots())) {
            boolean kept = topology.me().slots().overlaps(terms.slots());
            end(kept ? State.SUCCESS : State.FAILED, kept ? "" : "the source's shard has kept the slots");
        }
    }

    private void say(String line) {
        saidMs = shard.nowMs();
        if (!client.isClosed()) {
            byte[] bytes = Bytes.latin1(line.replace('\r', ' ').replace('\n', ' ') + "\r\n")
                    .array();
            client.link.write(bytes, bytes.length, true);
        }
    }
}
