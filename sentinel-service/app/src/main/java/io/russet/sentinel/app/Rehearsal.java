package io.russet.sentinel.app;

import io.russet.app.NodeScene;
import io.russet.server.Node;
import io.russet.server.config.Config;
import io.russet.service.process.Stage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Starts a Sentinel on a {@link Stage}, has it watch an empty node and answer its probes and routes, and stops both. */
public final class Rehearsal {
    private static final List<String> COMMANDS = List.of("PING", "INFO", "SENTINEL MASTERS", "SENTINEL FLUSHCONFIG");
    private static final List<String> ROUTES = List.of("/api/v1/groups", "/api/v1/events", "/api/v1/operations/none");

    private Rehearsal() {}

    public static void main(String[] args) throws IOException {
        try (Stage stage = new Stage();
                Node primary = Node.start(Config.load(List.of(
                        "--port",
                        Integer.toString(stage.freePort()),
                        "--dir",
                        stage.directory().toString())))) {
            Path file = Files.writeString(
                    stage.directory().resolve("sentinel.conf"),
                    "bind 127.0.0.1\nsentinel monitor rehearsal 127.0.0.1 " + primary.port() + " 1\n");
            SentinelService service =
                    SentinelService.start(List.of(file.toString(), "--port", Integer.toString(stage.freePort())));
            try {
                new NodeScene(COMMANDS, ROUTES).play(stage, service);
            } finally {
                service.close();
            }
        }
        System.exit(0);
    }
}
