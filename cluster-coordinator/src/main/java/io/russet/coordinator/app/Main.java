package io.russet.coordinator.app;

import io.russet.service.process.LibraryLog;
import io.russet.service.process.Signals;
import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.ratis.util.ExitUtils;
import org.springframework.core.NestedExceptionUtils;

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
        List<String> arguments = List.of(args);
        if (arguments.contains("--help") || arguments.contains("--version")) {
            System.out.print(arguments.contains("--help") ? USAGE : "Russet coordinator " + Coordinator.VERSION + "\n");
            return;
        }
        CountDownLatch stop = new CountDownLatch(1);
        Signals.handle("TERM", stop::countDown);
        Signals.handle("INT", stop::countDown);
        LibraryLog.install(Main::say, routine -> {}, () -> stop.getCount() > 0);
        // Ratis would end the process by itself, with a stack trace, over a port that is taken.
        ExitUtils.disableSystemExit();
        int status = 0;
        try (Coordinator coordinator = Coordinator.start(arguments, Main::say)) {
            while (!stop.await(1, TimeUnit.SECONDS)) {
                if (!coordinator.workshop.log().isAlive()) {
                    throw new IOException("the Raft log has stopped; the lines above say why");
                }
            }
            say("Stopping");
        } catch (IOException | RuntimeException e) {
            System.err.println("russet: " + plain(reasonOf(e)));
            status = 1;
        }
        System.exit(status);
    }

    /** Libraries wrap their failures many times over, and ours are said best at the top. */
    private static String reasonOf(Throwable failure) {
        Throwable root = NestedExceptionUtils.getMostSpecificCause(failure);
        String top = String.valueOf(failure.getMessage());
        return failure instanceof IllegalArgumentException || top.contains(String.valueOf(root.getMessage()))
                ? top
                : top + ": " + root;
    }

    private static void say(String line) {
        System.out.println(Instant.now().truncatedTo(ChronoUnit.MILLIS) + " " + plain(line));
    }

    /** Text from a node or a request cannot forge a line or steer a terminal. */
    private static String plain(String text) {
        return text.replaceAll("\\p{Cc}", " ");
    }
}
