package io.russet.systemtests.bench;

import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.Info;
import io.russet.systemtests.process.ServerCommand;
import io.russet.systemtests.process.ServerProcess;

/** Sets up a primary and its replica in the same way for both servers. */
final class Replication {
    private Replication() {}

    /** With its default limit Redis would drop a replica that is syncing under load, and never finish. */
    static ServerCommand primary(ServerCommand command) {
        return command.with("repl-diskless-sync-delay", 0).with("client-output-buffer-limit", "replica 0 0 0");
    }

    /** Returns once the link is up. */
    static void follow(RespClient replica, ServerProcess primary) {
        LargeValues.require(replica.call("REPLICAOF", "127.0.0.1", primary.port()));
        Rig.await(
                "the full sync",
                () -> Info.read(replica, "replication")
                        .text("master_link_status")
                        .equals("up"));
    }

    static void awaitCaughtUp(ServerProcess primary, ServerProcess replica) {
        long offset = primary.info("replication").number("master_repl_offset");
        try (RespClient client = replica.connect()) {
            Rig.await("the replica", () -> Info.read(client, "replication").number("slave_repl_offset") >= offset);
        }
    }
}
