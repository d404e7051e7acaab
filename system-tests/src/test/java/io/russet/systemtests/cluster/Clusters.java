package io.russet.systemtests.cluster;

import io.russet.systemtests.process.CoordinatorProcess;
import io.russet.systemtests.process.LocalCluster;
import io.russet.systemtests.process.ServerCommand;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Owns one test's clusters and what goes with them. A failure prints the nodes' logs. */
final class Clusters implements AfterEachCallback {
    private final Deque<AutoCloseable> owned = new ArrayDeque<>();

    /** Not started yet. */
    LocalCluster of(List<ServerCommand> nodes) {
        return own(new LocalCluster(nodes));
    }

    <T extends AutoCloseable> T own(T resource) {
        owned.push(resource);
        return resource;
    }

    @Override
    public void afterEach(ExtensionContext context) throws Exception {
        while (!owned.isEmpty()) {
            try (AutoCloseable resource = owned.pop()) {
                if (resource instanceof LocalCluster cluster
                        && context.getExecutionException().isPresent()) {
                    System.out.println(cluster.log());
                } else if (resource instanceof CoordinatorProcess coordinator
                        && context.getExecutionException().isPresent()) {
                    System.out.println(coordinator.log());
                }
            }
        }
    }
}
