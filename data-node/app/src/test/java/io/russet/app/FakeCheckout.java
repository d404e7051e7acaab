package io.russet.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** The real launcher, beside a Maven that only writes jars and a Java that only prints its arguments. */
final class FakeCheckout {
    static final String SOURCE = "data-node/server/src/main/java/Node.java";

    static final String SENTINEL_SOURCE = "sentinel-service/core/src/main/java/Sentinel.java";
    private static final Path REAL = Path.of("../..");

    final Path home;
    final Path workingDirectory;
    final Map<String, String> environment = new HashMap<>();

    FakeCheckout(Path temp) throws IOException {
        workingDirectory = temp.toRealPath();
        home = workingDirectory.resolve("a checkout");
        Files.createDirectories(home.resolve("launcher"));
        Files.copy(REAL.resolve("russet"), home.resolve("russet"), StandardCopyOption.COPY_ATTRIBUTES);
        try (Stream<Path> parts = Files.list(REAL.resolve("launcher"))) {
            for (Path part : parts.toList()) {
                Files.copy(part, home.resolve("launcher").resolve(part.getFileName()));
            }
        }
        write("pom.xml", "");
        write("common/protocol/pom.xml", "");
        write("system-tests/pom.xml", "");
        write("cluster-coordinator/pom.xml", "");
        write("admin-api/pom.xml", "");
        write(SOURCE, "first");
        write(SENTINEL_SOURCE, "first");
        script("mvnw", """
                echo "$*" >>builds
                sleep 0.3
                mkdir -p data-node/app/target/lib system-tests/target
                cp %s data-node/app/target/lib/server.jar
                touch data-node/app/target/russet-data-node.jar system-tests/target/russet-system-tests.jar
                case $* in *sentinel-service/app*)
                  mkdir -p sentinel-service/app/target/lib
                  touch sentinel-service/app/target/russet-sentinel.jar
                esac
                case $* in *admin-api*)
                  mkdir -p admin-api/target/lib
                  touch admin-api/target/russet-admin.jar
                esac
                case $* in *cluster-coordinator*)
                  mkdir -p cluster-coordinator/target/lib
                  touch cluster-coordinator/target/russet-coordinator.jar
                esac
                """.formatted(SOURCE));
        setTimes(60);
        environment.put("RUSSET_JAVA_HOME", jdk("17.0.15").toString());
    }

    /** Its {@code java} prints its own path and its arguments, then waits for standard input to close. */
    Path jdk(String version) throws IOException {
        write("jdk " + version + "/release", "IMPLEMENTOR=\"Test\"\nJAVA_VERSION=\"" + version + "\"\n");
        script("jdk " + version + "/bin/java", """
                for arg; do
                  case $arg in -XX:ArchiveClassesAtExit=*) echo classes >"${arg#*=}" ;; esac
                done
                printf '%s\\n' "$0" "$@"
                exec cat
                """);
        return home.resolve("jdk " + version);
    }

    void write(String name, String content) throws IOException {
        Files.createDirectories(home.resolve(name).getParent());
        Files.writeString(home.resolve(name), content);
    }

    void script(String name, String body) throws IOException {
        write(name, "#!/bin/sh\n" + body);
        assertThat(home.resolve(name).toFile().setExecutable(true)).isTrue();
    }

    /** Dates every file back, so that the next change is newer even where times count in whole seconds. */
    void setTimes(int secondsAgo) throws IOException {
        FileTime time = FileTime.from(Instant.now().minusSeconds(secondsAgo));
        try (Stream<Path> files = Files.walk(home)) {
            for (Path file : files.toList()) {
                Files.setLastModifiedTime(file, time);
            }
        }
    }

    List<String> builds() throws IOException {
        return Files.exists(home.resolve("builds")) ? Files.readAllLines(home.resolve("builds")) : List.of();
    }

    Process start(Path program, String... args) throws IOException {
        List<String> command = new ArrayList<>(List.of(program.toString()));
        command.addAll(List.of(args));
        ProcessBuilder builder = new ProcessBuilder(command).directory(workingDirectory.toFile());
        builder.environment().keySet().removeIf(name -> name.startsWith("RUSSET_"));
        builder.environment().putAll(environment);
        return builder.start();
    }

    Process start(String... args) throws IOException {
        return start(home.resolve("russet"), args);
    }

    Outcome run(String... args) throws IOException, InterruptedException {
        return finish(start(args));
    }

    static Outcome finish(Process process) throws IOException, InterruptedException {
        process.getOutputStream().close();
        if (!process.waitFor(60, TimeUnit.SECONDS)) {
            process.destroyForcibly();
            throw new AssertionError("The launcher did not finish");
        }
        return new Outcome(
                process.exitValue(),
                process.inputReader().lines().toList(),
                process.errorReader().lines().toList());
    }

    record Outcome(int status, List<String> out, List<String> err) {
        Path jar() {
            return Path.of(out.get(out.indexOf("-cp") + 1));
        }
    }
}
