package io.russet.admin.app;

import io.russet.admin.peers.Listed;
import io.russet.service.process.LibraryLog;
import io.russet.service.process.Stage;
import io.russet.service.settings.ServiceProperties;
import java.io.IOException;
import java.util.List;
import java.util.UUID;

/** Starts the admin API on a {@link Stage}, with a node and a Sentinel that do not answer, has it serve some routes, and stops it. */
public final class Rehearsal {
    private static final List<String> ROUTES = List.of("topology", "config", "operations", "session", "groups");

    private Rehearsal() {}

    public static void main(String[] args) throws IOException {
        LibraryLog.install(line -> {}, line -> {}, () -> false);
        String password = UUID.randomUUID().toString();
        try (Stage stage = new Stage()) {
            int port = stage.freePort();
            String sentinel = "--spring.cloud.discovery.client.simple.instances." + Listed.SENTINELS + "[0].";
            String nobody = Integer.toString(stage.freePort());
            List<String> arguments = List.of(
                    "--server.port=" + port,
                    "--russet.nodes=127.0.0.1:" + nobody,
                    sentinel + "uri=http://127.0.0.1:" + nobody,
                    sentinel + "metadata.http-port=" + nobody,
                    "--russet.admin-password=" + password);
            try (Admin admin = new Admin(ServiceProperties.only(arguments), line -> {})) {
                stage.visit(admin.port, List.of("/"));
                for (String route : ROUTES) {
                    stage.request(admin.port, password, "GET", "/api/v1/" + route, "");
                }
            }
        }
        System.exit(0);
    }
}
