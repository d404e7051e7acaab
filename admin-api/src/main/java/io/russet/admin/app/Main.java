package io.russet.admin.app;

import io.russet.service.process.ServiceProcess;
import java.util.List;

/** The entry point of {@code russet admin}. */
public final class Main {
    private static final String USAGE = """
            Usage: russet admin --russet.nodes=HOST:PORT,... [--server.port=8080] [--russet.NAME=VALUE ...]
                   russet admin --version | --help
            RUSSET_ADMIN_PASSWORD is the password of the user admin.
            Add --russet.sentinels=HOST:PORT,... or --russet.coordinators=HOST:PORT,... if there are any.
            docs/admin.md lists the properties.
            """;

    private Main() {}

    public static void main(String[] args) throws InterruptedException {
        ServiceProcess.runAndExit(List.of(args), USAGE, "Russet admin " + Admin.VERSION, Admin::start);
    }
}
