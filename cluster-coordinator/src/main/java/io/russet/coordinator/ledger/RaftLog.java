package io.russet.coordinator.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.russet.coordinator.model.Refusal;
import io.russet.protocol.client.Addresses;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;
import org.apache.ratis.client.RaftClient;
import org.apache.ratis.conf.Parameters;
import org.apache.ratis.conf.RaftProperties;
import org.apache.ratis.grpc.GrpcConfigKeys;
import org.apache.ratis.grpc.GrpcTlsConfig;
import org.apache.ratis.protocol.Message;
import org.apache.ratis.protocol.RaftClientReply;
import org.apache.ratis.protocol.RaftGroup;
import org.apache.ratis.protocol.RaftGroupId;
import org.apache.ratis.protocol.RaftPeer;
import org.apache.ratis.protocol.RaftPeerId;
import org.apache.ratis.retry.RetryPolicies;
import org.apache.ratis.server.RaftServer;
import org.apache.ratis.server.RaftServerConfigKeys;
import org.apache.ratis.server.storage.RaftStorage;
import org.apache.ratis.thirdparty.com.google.protobuf.ByteString;
import org.apache.ratis.util.SizeInBytes;
import org.apache.ratis.util.TimeDuration;
import org.jspecify.annotations.Nullable;

/** This member's part in the shared log. Any thread may use it, and any member: reads and changes go to the leader. */
public final class RaftLog implements AutoCloseable {
    private static final RaftGroupId GROUP =
            RaftGroupId.valueOf(UUID.nameUUIDFromBytes("russet-coordinator".getBytes(UTF_8)));
    private static final int ATTEMPTS = 30;
    private static final long PATIENCE_SECONDS = 10;

    private final LedgerMachine machine;
    private final RaftServer server;
    private final RaftServer.Division division;
    private final RaftClient client;
    private final boolean alone;

    /**
     * Who this member is, and where it keeps the log.
     *
     * @param members for each name, the address of its Raft port
     * @param snapshotEvery so many entries
     * @param tls with it, members know each other by their certificates
     */
    public record Setup(
            Path directory,
            String member,
            Map<String, String> members,
            long snapshotEvery,
            @Nullable Certificates tls) {}

    /** PEM files. */
    public record Certificates(Path authority, Path certificate, Path key) {}

    /** The listener hears of each change to the ledger, and of becoming the leader. */
    public RaftLog(Setup setup, Runnable listener) throws IOException {
        machine = new LedgerMachine(listener);
        alone = setup.members.size() == 1;
        RaftGroup group = RaftGroup.valueOf(
                GROUP,
                setup.members.entrySet().stream()
                        .map(member -> RaftPeer.newBuilder()
                                .setId(member.getKey())
                                .setAddress(member.getValue())
                                .build())
                        .toList());
        RaftProperties properties = properties(setup);
        Parameters parameters = new Parameters();
        if (setup.tls != null) {
            GrpcConfigKeys.TLS.setConf(
                    parameters,
                    new GrpcTlsConfig(
                            setup.tls.key.toFile(),
                            setup.tls.certificate.toFile(),
                            setup.tls.authority.toFile(),
                            true));
        }
        boolean exists = Files.isDirectory(
                setup.directory.resolve(GROUP.getUuid().toString()).resolve("current"));
        server = RaftServer.newBuilder()
                .setServerId(RaftPeerId.valueOf(setup.member))
                .setGroup(group)
                .setProperties(properties)
                .setParameters(parameters)
                .setStateMachine(machine)
                .setOption(exists ? RaftStorage.StartupOption.RECOVER : RaftStorage.StartupOption.FORMAT)
                .build();
        try {
            server.start();
            division = server.getDivision(GROUP);
            requireSameMembers(setup);
        } catch (IOException | RuntimeException e) {
            server.close();
            throw e;
        }
        client = RaftClient.newBuilder()
                .setRaftGroup(group)
                .setProperties(properties)
                .setParameters(parameters)
                .setRetryPolicy(RetryPolicies.retryUpToMaximumCountWithFixedSleep(
                        ATTEMPTS, TimeDuration.valueOf(200, TimeUnit.MILLISECONDS)))
                .build();
    }

    /** What this member has applied, which may lag behind. */
    public Ledger local() {
        return machine.ledger();
    }

    /** With every change that has been confirmed to anyone. */
    public Ledger read() {
        if (alone && ledTerm() != 0) {
            return local();
        }
        try {
            return Formats.read(
                    call(() -> client.io().sendReadOnly(Message.EMPTY)).toByteArray(), Ledger.class);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns once a majority has it on disk. Throws a {@link Refusal} if it does not apply, or if that is not known. */
    public void change(Change change) {
        String[] refusal = call(() -> client.io().send(Message.valueOf(ByteString.copyFrom(Formats.write(change)))))
                .toStringUtf8()
                .split(" ", 2);
        if (refusal.length == 2) {
            throw new Refusal(Refusal.Code.valueOf(refusal[0]), refusal[1]);
        }
    }

    /** The term in which this member takes itself for the leader, or 0. */
    public long ledTerm() {
        long term = term();
        return division.getInfo().isLeaderReady() && term == term() ? term : 0;
    }

    public long term() {
        return division.getInfo().getCurrentTerm();
    }

    /** Empty if this member knows of none. */
    public String leader() {
        return Objects.toString(division.getInfo().getLeaderId(), "");
    }

    public boolean isAlive() {
        return division.getInfo().isAlive();
    }

    @Override
    public void close() throws IOException {
        try (server) {
            client.close();
        }
    }

    private static ByteString call(Callable<RaftClientReply> request) {
        FutureTask<RaftClientReply> task = new FutureTask<>(request);
        Thread thread = new Thread(task, "russet-log-call");
        thread.setDaemon(true);
        thread.start();
        try {
            RaftClientReply reply = task.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
            if (reply.isSuccess()) {
                return reply.getMessage().getContent();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (ExecutionException | TimeoutException e) {
            task.cancel(true);
        }
        throw new Refusal(
                Refusal.Code.NO_LEADER,
                "no majority of the coordinator's members answers; a change may or may not have been made");
    }

    /** Ratis would go on with the members in its log, and say nothing. */
    private void requireSameMembers(Setup setup) throws IOException {
        Map<String, String> logged = division.getRaftConf().getCurrentPeers().stream()
                .collect(Collectors.toMap(peer -> peer.getId().toString(), RaftPeer::getAddress));
        if (setup.members.size() == 1
                ? !logged.keySet().equals(setup.members.keySet())
                : !logged.equals(setup.members)) {
            throw new IOException("the log in " + setup.directory + " is that of the members " + new TreeMap<>(logged)
                    + "; for others, start each on an empty directory and state the shape again");
        }
    }

    private static RaftProperties properties(Setup setup) {
        RaftProperties properties = new RaftProperties();
        InetSocketAddress own = Addresses.parse(requireNonNull(setup.members.get(setup.member)));
        GrpcConfigKeys.Server.setHost(properties, own.getHostString());
        GrpcConfigKeys.Server.setPort(properties, own.getPort());
        RaftServerConfigKeys.setStorageDir(properties, List.of(setup.directory.toFile()));
        RaftServerConfigKeys.Read.setOption(properties, RaftServerConfigKeys.Read.Option.LINEARIZABLE);
        // Long enough for a busy machine. A lone member has nobody to wait for.
        RaftServerConfigKeys.Rpc.setTimeoutMin(properties, millis(1000));
        RaftServerConfigKeys.Rpc.setTimeoutMax(properties, millis(2000));
        RaftServerConfigKeys.Rpc.setFirstElectionTimeoutMin(properties, millis(setup.members.size() == 1 ? 10 : 500));
        RaftServerConfigKeys.Rpc.setFirstElectionTimeoutMax(properties, millis(setup.members.size() == 1 ? 20 : 1500));
        // A leader that has stepped down may stand again at once, and one that has stood still goes on as a follower.
        RaftServerConfigKeys.LeaderElection.setLeaderStepDownWaitTime(properties, millis(1000));
        RaftServerConfigKeys.setCloseThreshold(properties, TimeDuration.valueOf(365, TimeUnit.DAYS));
        RaftServerConfigKeys.Snapshot.setAutoTriggerEnabled(properties, true);
        RaftServerConfigKeys.Snapshot.setAutoTriggerThreshold(properties, setup.snapshotEvery);
        RaftServerConfigKeys.Snapshot.setRetentionFileNum(properties, 2);
        RaftServerConfigKeys.Log.setPurgeUptoSnapshotIndex(properties, true);
        RaftServerConfigKeys.Log.setPurgeGap(properties, (int) setup.snapshotEvery);
        RaftServerConfigKeys.Log.setSegmentSizeMax(properties, SizeInBytes.valueOf("1MB"));
        RaftServerConfigKeys.Log.setPreallocatedSize(properties, SizeInBytes.valueOf("1MB"));
        return properties;
    }

    private static TimeDuration millis(long count) {
        return TimeDuration.valueOf(count, TimeUnit.MILLISECONDS);
    }
}
