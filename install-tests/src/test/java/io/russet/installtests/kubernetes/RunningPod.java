package io.russet.installtests.kubernetes;

import static io.russet.installtests.support.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.dockerjava.api.DockerClient;
import com.github.dockerjava.api.model.Capability;
import com.github.dockerjava.api.model.ContainerNetwork;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.ContainerPort;
import io.fabric8.kubernetes.api.model.EnvVar;
import io.fabric8.kubernetes.api.model.PodSecurityContext;
import io.fabric8.kubernetes.api.model.PodTemplateSpec;
import io.fabric8.kubernetes.api.model.Probe;
import io.russet.installtests.support.Http;
import io.russet.installtests.support.Image;
import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.Network;
import org.testcontainers.containers.startupcheck.StartupCheckStrategy;

/** A pod's one container, started with what its spec says. */
final class RunningPod {
    final String name;
    final Place place;
    final PodTemplateSpec template;

    private final Container spec;
    private final GenericContainer<?> container;

    /**
     * Where it is.
     *
     * @param hosts the address of each Service that has one
     */
    record Place(Network network, String ip, List<String> names, Map<String, String> hosts) {}

    RunningPod(String name, PodTemplateSpec template, Place place, Volumes volumes, String apiUrl) {
        this.name = name;
        this.template = template;
        this.place = place;
        spec = template.getSpec().getContainers().get(0);
        Map<String, String> environment = new HashMap<>(Map.of("RUSSET_KUBERNETES_URL", apiUrl));
        spec.getEnv().forEach(variable -> environment.put(variable.getName(), valueOf(variable)));
        assertThat(spec.getImage()).isEqualTo(Image.name());
        container = new GenericContainer<>(spec.getImage())
                .withEnv(environment)
                .withCommand(spec.getArgs().stream()
                        .map(word -> Pattern.compile("\\$\\((\\w+)\\)")
                                .matcher(word)
                                .replaceAll(variable -> environment.get(variable.group(1))))
                        .toArray(String[]::new))
                .withNetwork(place.network)
                .withNetworkAliases(place.names.toArray(String[]::new))
                .withStartupCheckStrategy(new StartupCheckStrategy() {
                    @Override
                    public StartupStatus checkStartupState(DockerClient client, String id) {
                        return StartupStatus.SUCCESSFUL;
                    }
                })
                .withCreateContainerCmdModifier(command -> {
                    long memory = spec.getResources()
                            .getLimits()
                            .get("memory")
                            .getNumericalAmount()
                            .longValueExact();
                    PodSecurityContext security = template.getSpec().getSecurityContext();
                    command.withHostName(name)
                            .withIpv4Address(place.ip)
                            .withUser(security.getRunAsUser() + ":" + security.getRunAsGroup());
                    command.getHostConfig()
                            .withReadonlyRootfs(spec.getSecurityContext().getReadOnlyRootFilesystem())
                            .withCapDrop(Capability.ALL)
                            .withSecurityOpts(List.of("no-new-privileges", Image.WITHOUT_IO_URING))
                            .withMemory(memory);
                    volumes.mount(name, template.getSpec(), command.getHostConfig());
                });
        place.hosts.forEach(container::withExtraHost);
        container.start();
    }

    /** Fails unless its probes pass. */
    void assertReady() {
        for (Probe probe : new LinkedHashSet<>(List.of(spec.getLivenessProbe(), spec.getReadinessProbe()))) {
            ContainerPort port = spec.getPorts().stream()
                    .filter(each ->
                            each.getName().equals(probe.getHttpGet().getPort().getStrVal()))
                    .findFirst()
                    .orElseThrow();
            Http.get(place.ip, port.getContainerPort(), probe.getHttpGet().getPath());
        }
    }

    void sendTerm() {
        container
                .getDockerClient()
                .killContainerCmd(container.getContainerId())
                .withSignal("TERM")
                .exec();
    }

    void awaitSuccess() {
        eventually(() -> assertThat(container.isRunning()).isFalse());
        assertThat(container.getCurrentContainerInfo().getState().getExitCodeLong())
                .as(log())
                .isZero();
    }

    /** Kills it if it runs. */
    void remove() {
        container.stop();
    }

    /** Its packets go nowhere, and its name cannot be resolved. */
    void cutOff() {
        container
                .getDockerClient()
                .disconnectFromNetworkCmd()
                .withContainerId(container.getContainerId())
                .withNetworkId(place.network.getId())
                .exec();
    }

    void reconnect() {
        container
                .getDockerClient()
                .connectToNetworkCmd()
                .withContainerId(container.getContainerId())
                .withNetworkId(place.network.getId())
                .withContainerNetwork(new ContainerNetwork()
                        .withAliases(place.names)
                        .withIpamConfig(new ContainerNetwork.Ipam().withIpv4Address(place.ip)))
                .exec();
    }

    /** The replies to a command that is sent from inside it, with the clients' password. */
    String askFromInside(String command) throws IOException, InterruptedException {
        String script =
                "exec 3<>/dev/tcp/127.0.0.1/6379; printf '%s\\r\\n' \"AUTH $(</passwords/password)\" \"$0\" QUIT >&3; cat <&3";
        return container.execInContainer("bash", "-c", script, command).getStdout();
    }

    String log() {
        return container.getLogs();
    }

    private String valueOf(EnvVar variable) {
        if (variable.getValueFrom() == null) {
            return variable.getValue();
        }
        assertThat(variable.getValueFrom().getFieldRef().getFieldPath()).isEqualTo("metadata.name");
        return name;
    }
}
