package io.russet.systemtests.persistence;

import io.russet.systemtests.process.ChildProcess;
import io.russet.systemtests.process.FreePorts;
import io.russet.systemtests.process.ServerCommand;
import io.russet.systemtests.support.Kind;
import io.russet.systemtests.support.OwnServers;
import io.russet.systemtests.support.Servers;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** For tests whose servers take turns in one directory. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
abstract class FileFixture {
    static final Duration PATIENCE = Duration.ofSeconds(60);

    @RegisterExtension
    final OwnServers servers = new OwnServers();

    @TempDir
    Path directory;

    ServerCommand node() {
        return Kind.RUSSET.node().in(directory).with("enable-debug-command", "yes");
    }

    ServerCommand redis() {
        return Servers.oracle().in(directory).with("enable-debug-command", "yes");
    }

    /** Returns what it printed before it ended with status 1. */
    static String failedStart(ServerCommand command) {
        try (ChildProcess child = command.spawnOn(FreePorts.next())) {
            if (child.exitStatus(PATIENCE) != 1) {
                throw child.failure("did not exit with status 1");
            }
            return child.output();
        }
    }
}
