package io.russet.systemtests.support;

import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.ServerCommand;
import io.russet.systemtests.process.ServerProcess;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.opentest4j.TestAbortedException;

/** Servers that last for the whole run, to spare each test a start. A failed test prints their logs and ends them. */
public final class SharedServers implements AutoCloseable {
    private final Map<ServerCommand, ServerProcess> running = new HashMap<>();

    /** A server started by this command, with no keys. */
    public ServerProcess empty(ServerCommand command) {
        ServerProcess server = running.computeIfAbsent(command, ServerCommand::start);
        try (RespClient client = server.connect()) {
            Replies.assertReply(client.call("FLUSHALL"), "+OK");
        } catch (UncheckedIOException e) {
            throw new IllegalStateException("an earlier test left the server dead", e);
        }
        return server;
    }

    @Override
    public void close() {
        running.values().forEach(ServerProcess::close);
        running.clear();
    }

    /** Supplies the run's one instance to parameters of this type. */
    public static final class Extension implements ParameterResolver, AfterEachCallback {
        @Override
        public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
            return parameter.getParameter().getType() == SharedServers.class;
        }

        @Override
        public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
            return instance(context);
        }

        @Override
        public void afterEach(ExtensionContext context) {
            if (context.getExecutionException()
                    .filter(thrown -> !(thrown instanceof TestAbortedException))
                    .isPresent()) {
                SharedServers servers = instance(context);
                servers.running.forEach((command, server) -> System.out.println(command + "\n" + server.log()));
                servers.close();
            }
        }

        private static SharedServers instance(ExtensionContext context) {
            return context.getRoot()
                    .getStore(ExtensionContext.Namespace.GLOBAL)
                    .computeIfAbsent(SharedServers.class, type -> new SharedServers(), SharedServers.class);
        }
    }
}
