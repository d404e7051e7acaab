package io.russet.systemtests.security;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.netty.channel.epoll.Epoll;
import io.russet.server.Node;
import io.russet.server.config.Config;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Nodes with real sockets inside the test's JVM, which start far sooner than processes. They last for one test. */
final class LocalNodes implements AfterEachCallback {
    private final List<Node> nodes = new ArrayList<>();

    /** Its log is {@code node.log} in the directory. */
    Node start(Path directory, List<String> options) {
        assumeTrue(!options.contains("epoll") || Epoll.isAvailable(), "epoll needs Linux");
        List<String> arguments = new ArrayList<>(List.of("--dir", directory.toString(), "--bind", "127.0.0.1"));
        arguments.addAll(List.of("--save", "", "--logfile", "node.log", "--loglevel", "verbose"));
        arguments.addAll(options);
        Node node = Node.start(Config.load(arguments));
        nodes.add(node);
        node.loaded().join();
        return node;
    }

    @Override
    public void afterEach(ExtensionContext context) {
        nodes.forEach(Node::close);
        nodes.clear();
    }
}
