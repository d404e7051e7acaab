package io.russet.coordinator.app;

import io.russet.service.process.ServiceProcess;
import java.util.List;
import org.apache.ratis.util.ExitUtils;

/** The entry point of {@code russet coordinator}. */
public final class Main {
    private static final String USAGE = """
            Usage: russet coordinator --russet.nodes=HOST:PORT,... [--russet.data-dir=D] [--server.port=8081] [--russet.NAME=VALUE ...]
                   russet coordinator --version | --help

            RUSSET_ADMIN_PASSWORD must be set: requests sign in with it as the user admin.
            docs/coordinator.md lists the properties.
            """;

    private Main() {}

    public static void main(String[] args) throws InterruptedException {
        // Ratis would end the process by itself, with a stack trace, over a port that is taken.
        ExitUtils.disableSystemExit();
        ServiceProcess.runAndExit(
                List.of(args), USAGE, "Russet coordinator " + Coordinator.VERSION, Coordinator::start);
    }
}
