package io.russet.systemtests.support;

import io.russet.protocol.client.RespClient;
import io.russet.systemtests.process.ServerCommand;
import io.russet.systemtests.process.ServerProcess;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Servers and connections that last for one test, held in a {@code @RegisterExtension} field. A failure prints the logs. */
public final class OwnServers implements AfterEachCallback {
    private final List<ServerProcess> servers = new ArrayList<>();
    private final List<RespClient> clients = new ArrayList<>();

    public ServerProcess start(ServerCommand command) {
        return own(command.start());
    }

    public ServerProcess restart(ServerProcess server) {
        servers.remove(server);
        return own(server.restart());
    }

    public ServerProcess own(ServerProcess server) {
        servers.add(server);
        return server;
    }

    public RespClient connect(ServerProcess server) {
        RespClient client = server.connect();
        clients.add(client);
        return client;
    }

    @Override
    public void afterEach(ExtensionContext context) {
        try {
            if (context.getExecutionException().isPresent()) {
                servers.forEach(server -> System.out.println("port " + server.port() + "\n" + server.log()));
            }
        } finally {
            clients.forEach(RespClient::close);
            servers.forEach(ServerProcess::close);
            clients.clear();
            servers.clear();
        }
    }
}
