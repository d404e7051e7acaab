package io.russet.testkit;

import io.russet.server.Node;
import io.russet.server.config.Config;
import java.util.ArrayList;
import java.util.List;

/** A member that holds data. */
final class DataServer extends Server {
    /** Nothing is saved unless a test asks, and a replica syncs at once and not through a file. */
    static final List<String> DEFAULTS =
            List.of("save \"\"", "repl-diskless-sync-delay 0", "repl-diskless-load swapdb");

    private final TestClock clock;
    private volatile List<String> restartOptions = List.of();

    DataServer(Site site, String name) {
        super(site, name);
        clock = site.clock();
    }

    /** From its second life on, it learns its role from these Sentinels. */
    void askOnRestart(List<String> sentinelAddresses) {
        restartOptions = List.of("--sentinel-addresses", String.join(" ", sentinelAddresses));
    }

    @Override
    Node launch(String file, boolean first) {
        List<String> arguments = new ArrayList<>(List.of(file));
        arguments.addAll(first ? List.of() : restartOptions);
        return Node.start(Config.load(arguments), clock.forNodes(), null);
    }
}
