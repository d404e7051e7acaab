package io.russet.systemtests.replication;

import static org.assertj.core.api.Assertions.assertThat;

import io.russet.systemtests.process.ServerCommand;
import io.russet.systemtests.process.ServerProcess;
import io.russet.systemtests.support.Servers;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.AfterTestExecutionCallback;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Servers and proxies that last for one test. A failure prints the servers' logs. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
abstract class ReplicationFixture {
    @TempDir
    Path root;

    private final List<Member> members = new ArrayList<>();
    private final List<AutoCloseable> others = new ArrayList<>();

    @RegisterExtension
    final AfterTestExecutionCallback cleanUp = context -> {
        try {
            if (context.getExecutionException().isPresent()) {
                members.forEach(member -> System.out.println(
                        "port " + member.port() + "\n" + member.process().log()));
            }
        } finally {
            members.forEach(Member::close);
            for (AutoCloseable other : others) {
                other.close();
            }
        }
    };

    /** Without pings, offsets move only when the test writes. */
    Member start(ServerCommand command) {
        try {
            Path directory = Files.createTempDirectory(root, "data");
            ServerProcess process = command.in(directory)
                    .with("enable-debug-command", "yes")
                    .with("repl-diskless-sync-delay", 0)
                    .with("repl-ping-replica-period", 3600)
                    .with("repl-timeout", 7200)
                    .start();
            Member member = new Member(process, directory);
            members.add(member);
            return member;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Member node() {
        return start(Servers.node());
    }

    Proxy proxyTo(Member primary) {
        return own(new Proxy(primary.port()));
    }

    <T extends AutoCloseable> T own(T resource) {
        others.add(resource);
        return resource;
    }

    /** A server that is a replica from its start, and so after a restart too. */
    ServerCommand replicaOf(ServerCommand command, int primaryPort) {
        return command.with("replicaof", "127.0.0.1 " + primaryPort);
    }

    /** Starts a replica, and waits until the primary has heard from it. */
    Member startReplica(ServerCommand command, Member primary, int port) {
        long before = primary.number("connected_slaves");
        Member replica = start(command).pointAt(port).awaitInStep(primary);
        primary.run("SET", "greeting", replica.port());
        assertThat(primary.call("WAIT", before + 1, 20_000).number()).isEqualTo(before + 1);
        return replica;
    }

    Member startReplica(ServerCommand command, Member primary) {
        return startReplica(command, primary, primary.port());
    }
}
