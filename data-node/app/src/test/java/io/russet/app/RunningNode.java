package io.russet.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.russet.protocol.client.Resp;
import io.russet.protocol.client.RespClient;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;

/** {@link Main} in a JVM of its own, on free loopback ports. */
final class RunningNode implements AutoCloseable {
    static final Duration PATIENCE = Duration.ofSeconds(60);

    final int port;

    private final Path output;
    private final Process process;
    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    RunningNode(Path directory, int port, Map<String, String> environment, String... args) throws IOException {
        this.port = port;
        output = Files.createTempFile(directory, "output", ".txt");
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "--enable-native-access=ALL-UNNAMED",
                "-Dsun.misc.unsafe.memory.access=allow",
                "-Dio.netty.machineId=02:00:00:00:00:01",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
        command.addAll(List.of(args));
        command.addAll(List.of("--port", Integer.toString(port)));
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(directory.toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile());
        builder.environment().putAll(environment);
        process = builder.start();
    }

    RunningNode(Path directory, String... args) throws IOException {
        this(directory, freePort(), Map.of(), args);
    }

    /** A port that is free, as is the one 2000 above it. Both lie below those that systems give to clients. */
    static int freePort() {
        return ThreadLocalRandom.current()
                .ints(100, 10_000, 24_000)
                .filter(port -> isFree(port) && isFree(port + 2000))
                .findFirst()
                .orElseThrow();
    }

    static ServerSocket occupy(int port) throws IOException {
        return new ServerSocket(port, 1, InetAddress.getLoopbackAddress());
    }

    static boolean isFree(int port) {
        try {
            occupy(port).close();
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    void awaitPing() {
        await().atMost(PATIENCE)
                .pollInterval(Duration.ofMillis(20))
                .failFast(() -> assertThat(process.isAlive())
                        .as("alive after %s", output())
                        .isTrue())
                .ignoreException(UncheckedIOException.class)
                .until(() -> call("PING").text().equals("PONG"));
    }

    void awaitOutput(String text) {
        await().atMost(PATIENCE).untilAsserted(() -> assertThat(output()).anyMatch(line -> line.contains(text)));
    }

    void awaitHttp() {
        awaitOutput("Health probes and metrics are on HTTP port");
    }

    Resp call(Object... command) {
        try (RespClient client = RespClient.connect(port)) {
            return client.call(command);
        }
    }

    HttpResponse<String> get(String path) throws IOException, InterruptedException {
        return get("127.0.0.1", port + 2000, path);
    }

    HttpResponse<String> get(String host, int httpPort, String path) throws IOException, InterruptedException {
        return get(host, httpPort, path, "*/*");
    }

    HttpResponse<String> get(String host, int httpPort, String path, String accept)
            throws IOException, InterruptedException {
        URI uri = URI.create("http://" + host + ":" + httpPort + path);
        return http.send(
                HttpRequest.newBuilder(uri)
                        .header("Accept", accept)
                        .timeout(PATIENCE)
                        .build(),
                HttpResponse.BodyHandlers.ofString());
    }

    long pid() {
        return process.pid();
    }

    void signal(String name) throws IOException, InterruptedException {
        assertThat(new ProcessBuilder("sh", "-c", "kill -" + name + " " + pid())
                        .start()
                        .waitFor())
                .isZero();
    }

    int exitStatus() throws IOException, InterruptedException {
        boolean exited = process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS);
        assertThat(exited).as("exited after %s", output()).isTrue();
        return process.exitValue();
    }

    /** Standard output and standard error together. */
    List<String> output() throws IOException {
        return Files.readAllLines(output);
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
