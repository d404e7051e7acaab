package io.russet.server.command;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.client.Client;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The dispatcher, for the few commands that run or end other commands. */
public interface Runner {
    /** Runs a request that was admitted earlier, inside the current command. That reuses the {@link Call}. */
    void runNested(Client client, List<Bytes> request);

    /** Ends a client's wait with the error, or without one as a timeout. Returns whether it was waiting. */
    boolean interrupt(Client client, @Nullable CommandError error);
}
