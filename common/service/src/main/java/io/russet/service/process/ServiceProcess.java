package io.russet.service.process;

import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.springframework.core.NestedExceptionUtils;

/** One run of a service that stands outside the nodes, from its command line to an exit status. Its log is standard output. */
public final class ServiceProcess {
    private static final long CHECK_MS = 200;

    private ServiceProcess() {}

    /** A service that has started. */
    public interface Running extends AutoCloseable {
        /** Returns false if it has no more to do, and throws if it cannot go on. */
        boolean check() throws IOException;

        @Override
        void close() throws IOException;
    }

    /** Takes the arguments, and what takes the lines of the log. */
    @FunctionalInterface
    public interface Starter {
        Running start(List<String> arguments, Consumer<String> say) throws IOException;
    }

    /** A program that ends by itself. */
    @FunctionalInterface
    public interface Errand {
        void run(List<String> arguments, Consumer<String> say) throws IOException;
    }

    public static void runOnceAndExit(List<String> arguments, String usage, Errand errand) {
        try {
            if (arguments.contains("--help")) {
                System.out.print(usage);
            } else {
                errand.run(arguments, ServiceProcess::say);
            }
        } catch (IOException | RuntimeException e) {
            complain(e);
            System.exit(1);
        }
        System.exit(0);
    }

    public static void runAndExit(List<String> arguments, String usage, String title, Starter starter)
            throws InterruptedException {
        if (arguments.contains("--help") || arguments.contains("--version")) {
            System.out.print(arguments.contains("--help") ? usage : title + "\n");
            return;
        }
        CountDownLatch stop = new CountDownLatch(1);
        Signals.handle("TERM", stop::countDown);
        Signals.handle("INT", stop::countDown);
        LibraryLog.install(ServiceProcess::say, routine -> {}, () -> stop.getCount() > 0);
        int status = 0;
        try (Running service = starter.start(arguments, ServiceProcess::say)) {
            while (!stop.await(CHECK_MS, TimeUnit.MILLISECONDS)) {
                if (!service.check()) {
                    stop.countDown();
                }
            }
            say("Stopping");
        } catch (IOException | RuntimeException e) {
            complain(e);
            status = 1;
        }
        System.exit(status);
    }

    private static void complain(Exception failure) {
        System.err.println("russet: " + plain(reasonOf(failure)));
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
