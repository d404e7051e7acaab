package io.russet.testkit;

import io.russet.protocol.client.RespClient;
import java.nio.file.Path;

/** Commands over a connection of their own. */
final class Calls {
    private Calls() {}

    /** The reply in its printed form. */
    static String call(Member member, Object... words) {
        try (RespClient client = RespClient.connect(member.port())) {
            return client.call(words).toString();
        }
    }

    static Path directoryOf(Member node) {
        try (RespClient client = RespClient.connect(node.port())) {
            return Path.of(client.call("CONFIG", "GET", "dir").items().get(1).text());
        }
    }
}
