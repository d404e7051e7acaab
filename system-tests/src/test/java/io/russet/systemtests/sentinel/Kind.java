package io.russet.systemtests.sentinel;

import io.russet.systemtests.process.ServerCommand;
import io.russet.systemtests.support.Servers;
import java.util.Collections;
import java.util.List;

/** Whose program a member runs. */
enum Kind {
    RUSSET,
    REDIS;

    ServerCommand node() {
        return this == RUSSET ? shortLived(Servers.node()) : Servers.oracle();
    }

    ServerCommand sentinel() {
        return this == RUSSET
                ? shortLived(Servers.sentinel())
                : Servers.oracle().inSentinelMode();
    }

    List<ServerCommand> nodes(int count) {
        return Collections.nCopies(count, node());
    }

    List<ServerCommand> sentinels(int count) {
        return Collections.nCopies(count, sentinel());
    }

    /** These live for seconds, and the optimising compiler would only compete with them. */
    private static ServerCommand shortLived(ServerCommand command) {
        return command.withEnvironment("RUSSET_JAVA_OPTS", "-XX:TieredStopAtLevel=1");
    }
}
