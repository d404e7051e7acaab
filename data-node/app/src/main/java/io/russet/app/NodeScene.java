package io.russet.app;

import io.russet.protocol.client.RespClient;
import io.russet.service.http.HttpSockets;
import io.russet.service.process.Stage;
import java.io.IOException;
import java.net.InetAddress;
import java.util.List;

/** What a node or Sentinel does on a {@link Stage}. The words of a command are split at spaces. */
public record NodeScene(List<String> commands, List<String> routes) {
    public void play(Stage stage, NodeService service) throws IOException {
        NodeProcess.adoptLibraryLog(service.node());
        service.node().loaded().join();
        try (RespClient client = RespClient.connect(service.node().port())) {
            for (String command : commands) {
                client.call((Object[]) command.split(" ", -1));
            }
        }
        HttpSockets sockets = HttpSockets.bind(List.of(InetAddress.getLoopbackAddress()), stage.freePort());
        service.serveHttp(sockets);
        stage.visit(sockets.port(), routes);
    }
}
