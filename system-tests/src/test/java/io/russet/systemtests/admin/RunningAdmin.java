package io.russet.systemtests.admin;

import io.russet.admin.app.Admin;
import io.russet.systemtests.process.CoordinatorApi;
import io.russet.systemtests.process.FreePorts;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/** An admin API in this JVM. */
public final class RunningAdmin implements AutoCloseable {
    public static final String PASSWORD = CoordinatorApi.PASSWORD;

    public final int port = FreePorts.next();
    public final List<String> log = new CopyOnWriteArrayList<>();
    public final AdminClient stranger = new AdminClient(port);
    public final AdminClient operator = stranger.as("admin", PASSWORD);
    public final AdminClient viewer = stranger.as("vera", "viewing");

    private final Admin admin;

    /** The properties are under {@code russet}. */
    public RunningAdmin(String... properties) throws IOException {
        List<String> arguments = new ArrayList<>(List.of("--server.port=" + port));
        Stream.concat(
                        Stream.of("admin-password=" + PASSWORD, "users.vera.password=viewing", "survey-interval=200ms"),
                        Stream.of(properties))
                .forEach(property -> arguments.add("--russet." + property));
        admin = Admin.start(arguments, log::add);
    }

    @Override
    public void close() {
        admin.close();
    }
}
