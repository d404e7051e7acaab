package io.russet.systemtests.bench;

import io.russet.protocol.client.RespClient;
import java.util.List;

/** What redis-benchmark sends. It puts twelve random digits in place of each {@code __rand_int__}. */
interface Load {
    int pipeline();

    List<String> command();

    /** Untimed work before a round. */
    default void prepareRound(RespClient client, long requests) {}
}
