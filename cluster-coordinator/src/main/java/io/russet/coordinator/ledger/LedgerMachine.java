package io.russet.coordinator.ledger;

import io.russet.coordinator.model.Refusal;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.apache.ratis.io.MD5Hash;
import org.apache.ratis.proto.RaftProtos.LogEntryProto;
import org.apache.ratis.protocol.Message;
import org.apache.ratis.protocol.RaftClientRequest;
import org.apache.ratis.protocol.RaftGroupId;
import org.apache.ratis.server.RaftServer;
import org.apache.ratis.server.protocol.TermIndex;
import org.apache.ratis.server.storage.FileInfo;
import org.apache.ratis.server.storage.RaftStorage;
import org.apache.ratis.statemachine.StateMachineStorage;
import org.apache.ratis.statemachine.TransactionContext;
import org.apache.ratis.statemachine.impl.BaseStateMachine;
import org.apache.ratis.statemachine.impl.SimpleStateMachineStorage;
import org.apache.ratis.statemachine.impl.SingleFileSnapshotInfo;
import org.apache.ratis.thirdparty.com.google.protobuf.ByteString;
import org.apache.ratis.util.AtomicFileOutputStream;
import org.apache.ratis.util.LifeCycle;
import org.apache.ratis.util.MD5FileUtil;

/** Applies the log to the ledger, and keeps snapshots of that. A reply is empty, or a refusal's code and reason. */
final class LedgerMachine extends BaseStateMachine {
    private final SimpleStateMachineStorage storage = new SimpleStateMachineStorage();
    private final Runnable onChange;
    private volatile Ledger ledger = Ledger.EMPTY;

    LedgerMachine(Runnable onChange) {
        this.onChange = onChange;
    }

    Ledger ledger() {
        return ledger;
    }

    @Override
    public void initialize(RaftServer server, RaftGroupId group, RaftStorage raftStorage) throws IOException {
        getLifeCycle()
                .startAndTransition(
                        () -> {
                            super.initialize(server, group, raftStorage);
                            storage.init(raftStorage);
                            load();
                        },
                        IOException.class);
    }

    /** Due before the leader's snapshot replaces this member's. */
    @Override
    public void pause() {
        if (getLifeCycle().compareAndTransition(LifeCycle.State.RUNNING, LifeCycle.State.PAUSING)) {
            getLifeCycle().transition(LifeCycle.State.PAUSED);
        }
    }

    @Override
    public void reinitialize() throws IOException {
        getLifeCycle().startAndTransition(this::load, IOException.class);
    }

    @Override
    public StateMachineStorage getStateMachineStorage() {
        return storage;
    }

    /** An entry that could not be applied would stop every member, and again at each start. So it never enters the log. */
    @Override
    public TransactionContext startTransaction(RaftClientRequest request) throws IOException {
        TransactionContext transaction = super.startTransaction(request);
        try {
            Change change = Formats.read(request.getMessage().getContent().toByteArray(), Change.class);
            ledger.apply(change, change.term());
        } catch (Refusal e) {
            // It is well formed, and is judged when its turn comes.
        } catch (IOException | RuntimeException e) {
            transaction.setException(e);
        }
        return transaction;
    }

    @Override
    public CompletableFuture<Message> applyTransaction(TransactionContext transaction) {
        LogEntryProto entry = transaction.getLogEntry();
        String reply = "";
        try {
            ledger = ledger.apply(
                    Formats.read(entry.getStateMachineLogEntry().getLogData().toByteArray(), Change.class),
                    entry.getTerm());
        } catch (Refusal e) {
            reply = e.code() + " " + e.reason();
        } catch (IOException e) {
            throw new UncheckedIOException(
                    "Cannot read entry " + entry.getIndex() + " of the log: " + e.getMessage(), e);
        }
        updateLastAppliedTermIndex(entry.getTerm(), entry.getIndex());
        onChange.run();
        return CompletableFuture.completedFuture(Message.valueOf(reply));
    }

    @Override
    public CompletableFuture<Message> query(Message request) {
        return CompletableFuture.completedFuture(Message.valueOf(ByteString.copyFrom(Formats.write(ledger))));
    }

    /** On the thread that applies entries, so the ledger is that of the index. */
    @Override
    public long takeSnapshot() throws IOException {
        TermIndex last = getLastAppliedTermIndex();
        File file = storage.getSnapshotFile(last.getTerm(), last.getIndex());
        try (OutputStream out = new AtomicFileOutputStream(file)) {
            out.write(Formats.write(ledger));
        }
        storage.updateLatestSnapshot(new SingleFileSnapshotInfo(
                new FileInfo(file.toPath(), MD5FileUtil.computeAndSaveMd5ForFile(file)), last));
        return last.getIndex();
    }

    @Override
    public void notifyLeaderReady() {
        onChange.run();
    }

    private void load() throws IOException {
        SingleFileSnapshotInfo snapshot = storage.loadLatestSnapshot();
        if (snapshot != null) {
            Path file = snapshot.getFile().getPath();
            try {
                MD5Hash stored = snapshot.getFile().getFileDigest();
                if (stored != null && !stored.equals(MD5FileUtil.computeMd5ForFile(file.toFile()))) {
                    throw new IOException("it does not match its checksum");
                }
                ledger = Formats.read(Files.readAllBytes(file), Ledger.class);
            } catch (IOException e) {
                throw new IOException("Cannot read " + file + ": " + e.getMessage(), e);
            }
            setLastAppliedTermIndex(snapshot.getTermIndex());
        }
    }
}
