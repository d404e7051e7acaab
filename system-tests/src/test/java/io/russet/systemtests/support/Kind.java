package io.russet.systemtests.support;

import io.russet.systemtests.process.ServerCommand;
import java.util.Collections;
import java.util.List;

/** Whose program a member runs. */
public enum Kind {
    RUSSET,
    REDIS;

    public ServerCommand node() {
        return this == RUSSET ? Servers.node() : Servers.oracle();
    }

    public ServerCommand sentinel() {
        return this == RUSSET ? Servers.sentinel() : Servers.oracle().inSentinelMode();
    }

    public List<ServerCommand> nodes(int count) {
        return Collections.nCopies(count, node());
    }

    public List<ServerCommand> sentinels(int count) {
        return Collections.nCopies(count, sentinel());
    }
}
