package io.russet.systemtests.replication;

import io.russet.systemtests.process.ServerCommand;
import io.russet.systemtests.support.Servers;

/** Who is primary, and who is replica. */
enum Pairing {
    NODE_TO_NODE,
    REDIS_TO_NODE,
    NODE_TO_REDIS;

    ServerCommand primary() {
        return this == REDIS_TO_NODE ? Servers.oracle() : Servers.node();
    }

    ServerCommand replica() {
        return this == NODE_TO_REDIS ? Servers.oracle() : Servers.node();
    }
}
