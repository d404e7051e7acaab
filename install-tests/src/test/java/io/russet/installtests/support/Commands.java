package io.russet.installtests.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Runs programs in the checkout. */
public final class Commands {
    private static final long PATIENCE_MINUTES = 10;

    private Commands() {}

    /** Returns all that it has printed, and fails with that unless it succeeds. */
    public static String run(Map<String, String> environment, List<String> command) {
        try {
            Path log = Files.createTempFile("russet-command", ".log");
            ProcessBuilder builder = new ProcessBuilder(command)
                    .directory(Project.HOME.toFile())
                    .redirectErrorStream(true)
                    .redirectOutput(log.toFile());
            builder.environment().putAll(environment);
            Process process = builder.start();
            try {
                process.getOutputStream().close();
                boolean ended = process.waitFor(PATIENCE_MINUTES, TimeUnit.MINUTES);
                String output = Files.readString(log).strip();
                assertThat(ended && process.exitValue() == 0)
                        .withFailMessage("%s has failed: %s", command, output)
                        .isTrue();
                return output;
            } finally {
                process.destroyForcibly();
                Files.delete(log);
            }
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException("could not run " + command, e);
        }
    }

    public static String run(String... command) {
        return run(Map.of(), List.of(command));
    }
}
