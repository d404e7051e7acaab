package io.russet.app;

import io.russet.service.process.Stage;
import java.io.IOException;
import java.util.List;

/** Starts an empty node on a {@link Stage}, has it save and load a few keys and answer its probes, and stops it. */
public final class Rehearsal {
    private static final List<String> COMMANDS = List.of(
            "PING",
            "SET string " + "value".repeat(10),
            "RPUSH list a",
            "SADD set a",
            "HSET hash a b",
            "ZADD sorted 1 a",
            "INFO",
            "DEBUG RELOAD",
            "CONFIG SET appendonly yes",
            "PING",
            "WAITAOF 1 0 5000");

    private Rehearsal() {}

    public static void main(String[] args) throws IOException {
        try (Stage stage = new Stage()) {
            String port = Integer.toString(stage.freePort());
            DataService service = DataService.start(
                    List.of("--port", port, "--dir", stage.directory().toString(), "--enable-debug-command", "local"));
            try {
                new NodeScene(COMMANDS, List.of()).play(stage, service);
                service.node().warmUp();
            } finally {
                service.close();
            }
        }
        System.exit(0);
    }
}
