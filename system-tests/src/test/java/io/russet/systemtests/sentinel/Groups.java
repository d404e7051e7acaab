package io.russet.systemtests.sentinel;

import io.russet.systemtests.process.Group;
import io.russet.systemtests.process.GroupMember;
import io.russet.systemtests.process.ServerCommand;
import io.russet.systemtests.replication.Proxy;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.LifecycleMethodExecutionExceptionHandler;

/**
 * Owns groups and what goes with them: for the class in a static {@code @RegisterExtension} field, and otherwise for one
 * test. A failure prints the members' logs, as every test does under {@code -Drusset.logs=true}.
 */
final class Groups
        implements BeforeAllCallback, AfterEachCallback, AfterAllCallback, LifecycleMethodExecutionExceptionHandler {
    private final Deque<AutoCloseable> owned = new ArrayDeque<>();
    private boolean forClass;

    /**
     * Not started yet. A stall of the machine tilts its Sentinels for a second, and not for thirty. Redis's have shorter
     * periods too, or they would take twenty seconds to demote a returning primary. They also wait a ping period before they
     * connect again, so with one as long as down-after they could find a new primary down.
     */
    Group of(List<ServerCommand> nodes, List<ServerCommand> sentinels) {
        Group group = own(new Group(nodes, sentinels));
        for (int i = 0; i < sentinels.size(); i++) {
            String periods = sentinels.get(i).directives().contains("--sentinel")
                    ? " info-period 300 publish-period 500 ping-period 500"
                    : "";
            group.sentinel(i).atEachStart((Object[]) ("SENTINEL DEBUG tilt-period 1000" + periods).split(" "));
        }
        return group;
    }

    <T extends AutoCloseable> T own(T resource) {
        owned.push(resource);
        return resource;
    }

    /** Before the group starts: all others will reach this node only through the proxy. */
    Proxy proxyFor(GroupMember node) {
        Proxy proxy = own(new Proxy(node.port()));
        node.announce("127.0.0.1", proxy.port());
        return proxy;
    }

    @Override
    public void beforeAll(ExtensionContext context) {
        forClass = true;
    }

    @Override
    public void handleBeforeAllMethodExecutionException(ExtensionContext context, Throwable thrown) throws Throwable {
        printLogs();
        throw thrown;
    }

    @Override
    public void afterEach(ExtensionContext context) throws Exception {
        if (context.getExecutionException().isPresent() || Boolean.getBoolean("russet.logs")) {
            printLogs();
        }
        if (!forClass) {
            closeAll();
        }
    }

    @Override
    public void afterAll(ExtensionContext context) throws Exception {
        closeAll();
    }

    private void printLogs() {
        for (AutoCloseable resource : owned) {
            if (resource instanceof Group group) {
                System.out.println(group.log());
            } else if (resource instanceof GroupMember member) {
                System.out.println("--- " + member + "\n" + member.log());
            }
        }
    }

    private void closeAll() throws Exception {
        if (!owned.isEmpty()) {
            try {
                owned.pop().close();
            } finally {
                closeAll();
            }
        }
    }
}
