package io.russet.systemtests.differential;

import io.russet.protocol.client.Resp;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** What an episode has sent, for its report. */
final class History {
    private static final int SHOWN = Integer.getInteger("russet.history", 12);

    private final List<Sent> sent = new ArrayList<>();
    private final Set<String> succeeded = new HashSet<>();

    private record Sent(String client, Command command) {}

    void sent(String client, Command command) {
        sent.add(new Sent(client, command));
    }

    void answered(Command command, Resp reply) {
        if (!reply.isError()) {
            succeeded.add(command.name());
        }
    }

    /** The names of the commands that Redis accepted at least once. */
    Set<String> succeeded() {
        return succeeded;
    }

    String recent() {
        return sent.subList(Math.max(0, sent.size() - SHOWN), sent.size()).stream()
                .map(entry -> "    " + entry.client() + "> " + Mismatch.abbreviate(entry.command(), 0))
                .collect(Collectors.joining("\n"));
    }
}
