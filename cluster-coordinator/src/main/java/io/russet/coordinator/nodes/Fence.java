package io.russet.coordinator.nodes;

import java.util.regex.Pattern;

/**
 * Keeps a leader that has been replaced from giving orders, even one that has stood still and knows nothing of that.
 *
 * <p>A leader names each new connection after its term, and only then has a majority confirm that it still leads. So all connections
 * of an earlier leader that can ever carry an order have their names before the next is elected, and that one closes them before it
 * uses a node. It needs nothing of the node but {@code CLIENT}, so it holds for Redis too.
 *
 * @param confirm throws unless this is still the leader of the term
 */
public record Fence(long term, Runnable confirm) {
    private static final String PREFIX = "russet-coordinator-";
    private static final Pattern NAMED = Pattern.compile("(?m)^id=(\\d+) .*? name=" + PREFIX + "(\\d{1,18}) ");

    void pass(Greeter node) {
        node.call("CLIENT", "SETNAME", PREFIX + term);
        confirm.run();
        NAMED.matcher(node.call("CLIENT", "LIST", "TYPE", "normal").text())
                .results()
                .filter(client -> Long.parseLong(client.group(2)) < term)
                .forEach(client -> node.call("CLIENT", "KILL", "ID", client.group(1)));
    }
}
