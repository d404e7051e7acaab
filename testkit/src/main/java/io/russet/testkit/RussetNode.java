package io.russet.testkit;

import java.util.List;
import java.util.stream.Stream;

/**
 * One data node on a free loopback port.
 *
 * <pre>{@code
 * try (RussetNode node = RussetNode.start("maxmemory 10mb")) {
 *     Jedis jedis = new Jedis(node.host(), node.port());
 * }
 * }</pre>
 */
public final class RussetNode extends Deployment implements Member {
    private final DataServer server;

    private RussetNode(Site site, List<String> directives) {
        super(site);
        server = site.add(new DataServer(site, "node"));
        server.configure(
                Stream.concat(DataServer.DEFAULTS.stream(), directives.stream()).toList());
        site.run(List.of(server::start));
    }

    /**
     * Returns once the node serves.
     *
     * @param directives each a line of {@code redis.conf}
     * @throws IllegalArgumentException if a directive is refused
     */
    public static RussetNode start(String... directives) {
        return Site.build(site -> new RussetNode(site, List.of(directives)));
    }

    @Override
    public String host() {
        return server.host();
    }

    @Override
    public int port() {
        return server.port();
    }

    @Override
    public boolean isRunning() {
        return server.isRunning();
    }

    @Override
    public void kill() {
        server.kill();
    }

    @Override
    public void restart() {
        server.restart();
    }

    @Override
    public String log() {
        return server.log();
    }

    @Override
    public String toString() {
        return server.toString();
    }
}
