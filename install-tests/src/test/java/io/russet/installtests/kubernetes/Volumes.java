package io.russet.installtests.kubernetes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.dockerjava.api.model.Bind;
import com.github.dockerjava.api.model.HostConfig;
import io.fabric8.kubernetes.api.model.KeyToPath;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.SecretProjection;
import io.fabric8.kubernetes.api.model.Volume;
import io.fabric8.kubernetes.api.model.VolumeMount;
import io.fabric8.kubernetes.api.model.VolumeProjection;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.russet.installtests.chart.Chart;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.testcontainers.DockerClientFactory;

/** The pods' volumes: directories of this machine for those that the API fills, and Docker's for those that are claimed. */
final class Volumes implements AutoCloseable {
    private final KubernetesClient api;
    private final Path root;
    private final String prefix = "russet-test-" + UUID.randomUUID() + "-";
    private final Set<String> claims = new HashSet<>();
    private final Map<Path, Volume> filled = new HashMap<>();

    Volumes(KubernetesClient api, Path root) {
        this.api = api;
        this.root = root;
    }

    /** A mount that names no volume is of a claim, which outlives the pod. */
    void mount(String pod, PodSpec spec, HostConfig host) {
        List<Bind> binds = new ArrayList<>();
        Map<String, String> temporary = new HashMap<>();
        for (VolumeMount mount : spec.getContainers().get(0).getVolumeMounts()) {
            Optional<Volume> volume = spec.getVolumes().stream()
                    .filter(each -> each.getName().equals(mount.getName()))
                    .findFirst();
            if (volume.isEmpty()) {
                claims.add(prefix + pod);
                binds.add(Bind.parse(prefix + pod + ":" + mount.getMountPath()));
            } else if (volume.get().getEmptyDir() != null) {
                temporary.put(
                        mount.getMountPath(),
                        "gid=" + spec.getSecurityContext().getFsGroup() + ",uid="
                                + spec.getSecurityContext().getRunAsUser());
            } else {
                Path directory = root.resolve(pod).resolve(mount.getName());
                filled.put(directory, volume.get());
                write(directory, filesOf(volume.get()));
                binds.add(Bind.parse(directory + ":" + mount.getMountPath() + ":ro"));
            }
        }
        if (spec.getAutomountServiceAccountToken()) {
            Path directory = root.resolve(pod).resolve("account");
            write(directory, Map.of("token", spec.getServiceAccountName(), "namespace", Chart.NAMESPACE));
            binds.add(Bind.parse(directory + ":/var/run/secrets/kubernetes.io/serviceaccount:ro"));
        }
        host.withBinds(binds).withTmpFs(temporary);
    }

    /** As a kubelet does from time to time, for pods that are running. */
    void refresh() {
        filled.forEach((directory, volume) -> write(directory, filesOf(volume)));
    }

    /** Empty if there is no such Secret. */
    Map<String, String> secret(String name) {
        Secret secret = api.secrets().withName(name).get();
        Map<String, String> values = new HashMap<>(secret == null ? Map.of() : secret.getData());
        values.replaceAll((key, value) -> new String(Base64.getDecoder().decode(value), UTF_8));
        return values;
    }

    @Override
    public void close() {
        claims.forEach(
                claim -> DockerClientFactory.lazyClient().removeVolumeCmd(claim).exec());
    }

    private Map<String, String> filesOf(Volume volume) {
        if (volume.getConfigMap() != null) {
            return api.configMaps()
                    .withName(volume.getConfigMap().getName())
                    .require()
                    .getData();
        } else if (volume.getSecret() != null) {
            return secret(volume.getSecret().getSecretName());
        }
        Map<String, String> files = new HashMap<>();
        for (VolumeProjection projection : volume.getProjected().getSources()) {
            SecretProjection source = projection.getSecret();
            for (KeyToPath item : source.getItems()) {
                String value = secret(source.getName()).get(item.getKey());
                if (value != null) {
                    files.put(item.getPath(), value);
                } else {
                    assertThat(source.getOptional())
                            .as("that %s may lack %s", source.getName(), item.getKey())
                            .isTrue();
                }
            }
        }
        return files;
    }

    private static void write(Path directory, Map<String, String> files) {
        try {
            Files.createDirectories(directory);
            for (Map.Entry<String, String> file : files.entrySet()) {
                Path draft = Files.writeString(directory.resolveSibling("draft"), file.getValue());
                Files.move(draft, directory.resolve(file.getKey()), StandardCopyOption.ATOMIC_MOVE);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
