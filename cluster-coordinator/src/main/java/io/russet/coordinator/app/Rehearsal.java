package io.russet.coordinator.app;

import io.russet.coordinator.ledger.Change;
import io.russet.coordinator.ledger.RaftLog;
import io.russet.service.process.LibraryLog;
import io.russet.service.process.Stage;
import io.russet.service.settings.ServiceProperties;
import java.io.IOException;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.TimeUnit;

/** Starts a coordinator on a {@link Stage}, with one node that does not answer, has it write to its log and serve its routes, and stops it. */
public final class Rehearsal {
    private static final int ELECTION_POLLS = 500;

    private Rehearsal() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        LibraryLog.install(line -> {}, line -> {}, () -> false);
        String password = UUID.randomUUID().toString();
        try (Stage stage = new Stage()) {
            int port = stage.freePort();
            List<String> arguments = List.of(
                    "--server.port=" + port,
                    "--russet.raft.port=" + stage.freePort(),
                    "--russet.nodes=127.0.0.1:" + stage.freePort(),
                    "--russet.data-dir=" + stage.directory(),
                    "--russet.admin-password=" + password);
            try (Coordinator coordinator = new Coordinator(ServiceProperties.only(arguments), line -> {})) {
                RaftLog log = coordinator.workshop.log();
                for (int i = 0; i < ELECTION_POLLS && log.ledTerm() == 0; i++) {
                    TimeUnit.MILLISECONDS.sleep(10);
                }
                log.change(Change.confirm(log.ledTerm()));
                stage.visit(port, List.of());
                stage.request(port, password, "GET", "/api/v1/cluster", "");
                stage.request(port, password, "GET", "/api/v1/operations", "");
                stage.request(port, password, "PUT", "/api/v1/cluster", "{\"shards\":1,\"replicasPerShard\":0}");
            }
        }
        System.exit(0);
    }
}
