package io.russet.installtests.compose;

import static io.russet.installtests.support.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.dockerjava.api.DockerClient;
import com.github.dockerjava.api.command.InspectContainerResponse;
import io.russet.installtests.support.Commands;
import io.russet.installtests.support.Image;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.testcontainers.DockerClientFactory;

/** Russet's own services of a Compose file, on the ports that it publishes. */
final class Stack implements AutoCloseable {
    private final List<String> command = new ArrayList<>();
    private final Map<String, String> environment =
            new HashMap<>(Map.of("RUSSET_IMAGE", Image.name(), "COMPOSE_HTTP_TIMEOUT", "180"));
    private final List<String> services;

    Stack(String file, Map<String, String> variables) {
        environment.putAll(variables);
        boolean hasPlugin = Commands.run("sh", "-c", "docker compose version >/dev/null 2>&1; echo $?")
                .equals("0");
        command.addAll(hasPlugin ? List.of("docker", "compose") : List.of("docker-compose"));
        command.addAll(List.of("--project-name", "russet-test-" + UUID.randomUUID(), "--file", file));
        services = compose("config", "--services")
                .lines()
                .filter(name -> name.matches("[-a-z\\d]+")
                        && !List.of("prometheus", "grafana", "passwords").contains(name))
                .toList();
    }

    String compose(String... words) {
        return Commands.run(
                environment, Stream.concat(command.stream(), Stream.of(words)).toList());
    }

    /** Returns once Docker finds all of them healthy. */
    void up() {
        compose(Stream.concat(Stream.of("up", "--detach", "--no-build"), services.stream())
                .toArray(String[]::new));
        eventually(() -> assertThat(containers().values())
                .hasSameSizeAs(services)
                .allSatisfy(
                        container -> assertThat(container.getState().getHealth().getStatus())
                                .as(container.getName())
                                .isEqualTo("healthy")));
    }

    /** Those that run, by service. */
    Map<String, InspectContainerResponse> containers() {
        DockerClient docker = DockerClientFactory.lazyClient();
        String project = command.get(command.indexOf("--project-name") + 1);
        return docker.listContainersCmd().withLabelFilter(Map.of("com.docker.compose.project", project)).exec().stream()
                .collect(Collectors.toMap(
                        container -> container.getLabels().get("com.docker.compose.service"),
                        container ->
                                docker.inspectContainerCmd(container.getId()).exec()));
    }

    String password(String name) {
        return Commands.run("docker", "exec", containers().get("admin").getId(), "cat", "/passwords/" + name);
    }

    @Override
    public void close() {
        compose("kill");
        compose("down", "--volumes");
    }
}
