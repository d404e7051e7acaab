package io.russet.installtests.chart;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.marcnuri.helm.Helm;
import com.marcnuri.helm.TemplateCommand;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodTemplateSpec;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.ServiceAccount;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.fabric8.kubernetes.api.model.networking.v1.Ingress;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicy;
import io.fabric8.kubernetes.api.model.policy.v1.PodDisruptionBudget;
import io.fabric8.kubernetes.api.model.rbac.Role;
import io.fabric8.kubernetes.api.model.rbac.RoleBinding;
import io.fabric8.openshift.api.model.monitoring.v1.PrometheusRule;
import io.fabric8.openshift.api.model.monitoring.v1.ServiceMonitor;
import io.russet.installtests.support.Project;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.MapperFeature;
import tools.jackson.databind.cfg.CoercionAction;
import tools.jackson.databind.cfg.CoercionInputShape;
import tools.jackson.databind.cfg.MapperConfig;
import tools.jackson.databind.introspect.Annotated;
import tools.jackson.databind.introspect.JacksonAnnotationIntrospector;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.type.LogicalType;

/** The chart, rendered by the real Helm as the release {@code shop} in the namespace {@code store}. */
public final class Chart {
    public static final Path PATH = Project.HOME.resolve("helm/russet");
    public static final String NAMESPACE = "store";

    private static final List<Class<? extends HasMetadata>> KINDS = List.of(
            ConfigMap.class,
            Deployment.class,
            Ingress.class,
            Job.class,
            NetworkPolicy.class,
            Pod.class,
            PodDisruptionBudget.class,
            PrometheusRule.class,
            Role.class,
            RoleBinding.class,
            Secret.class,
            Service.class,
            ServiceAccount.class,
            ServiceMonitor.class,
            StatefulSet.class);

    /** The models keep fields that they do not know in a map. Without that, and without guessing types, they are as strict as the API. */
    private static final JsonMapper STRICT = JsonMapper.builder()
            .annotationIntrospector(new JacksonAnnotationIntrospector() {
                @Override
                public Boolean hasAnySetter(MapperConfig<?> config, Annotated member) {
                    return false;
                }

                @Override
                public JsonIgnoreProperties.Value findPropertyIgnoralByName(MapperConfig<?> config, Annotated member) {
                    return JsonIgnoreProperties.Value.empty();
                }
            })
            .enable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .withCoercionConfig(
                    LogicalType.Textual,
                    text -> Stream.of(CoercionInputShape.Integer, CoercionInputShape.Float, CoercionInputShape.Boolean)
                            .forEach(shape -> text.setCoercion(shape, CoercionAction.Fail)))
            .disable(MapperFeature.ALLOW_COERCION_OF_SCALARS)
            .build();

    /** helm-java leaves hooks out of what it renders, so it is given a copy in which they are ordinary objects. */
    private static final Path WITH_HOOKS = copy(
            Project.HOME.resolve("install-tests/target/chart"), text -> text.replace("helm.sh/hook", "russet.io/hook"));

    private Chart() {}

    /** Returns the directory of a copy, with the text of every file edited. */
    static Path copy(Path directory, UnaryOperator<String> edit) {
        try (Stream<Path> files = Files.walk(PATH)) {
            Files.createDirectories(directory);
            Path chart = Files.createTempDirectory(directory, "").resolve("russet");
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                Path copy = chart.resolve(PATH.relativize(file));
                Files.createDirectories(copy.getParent());
                Files.writeString(copy, edit.apply(Files.readString(file)));
            }
            return chart;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Each setting is {@code name=value}, as for {@code --set}. An image is named unless they name one. */
    public static String render(String... settings) {
        TemplateCommand command = new Helm(WITH_HOOKS)
                .template()
                .withName("shop")
                .withNamespace(NAMESPACE)
                .withKubeVersion("1.30.0");
        command.set("image.repository", "russet");
        for (String setting : settings) {
            command.set(setting.split("=", 2)[0], setting.split("=", 2)[1]);
        }
        return command.call();
    }

    public static List<HasMetadata> objects(String... settings) {
        return parse(render(settings));
    }

    public static <T> List<T> ofKind(List<HasMetadata> objects, Class<T> kind) {
        return objects.stream().filter(kind::isInstance).map(kind::cast).toList();
    }

    /** The pod that the object is or makes, if any. */
    public static Optional<PodTemplateSpec> podOf(HasMetadata object) {
        return Optional.ofNullable(
                object instanceof StatefulSet set
                        ? set.getSpec().getTemplate()
                        : object instanceof Deployment deployment
                                ? deployment.getSpec().getTemplate()
                                : object instanceof Job job
                                        ? job.getSpec().getTemplate()
                                        : object instanceof Pod pod
                                                ? new PodTemplateSpec(pod.getMetadata(), pod.getSpec())
                                                : null);
    }

    /** Fails on an unknown kind or field, a key that is there twice, or a value of the wrong type. */
    static List<HasMetadata> parse(String yaml) {
        List<HasMetadata> objects = new ArrayList<>();
        for (Object document :
                new Load(LoadSettings.builder().setAllowDuplicateKeys(false).build()).loadAllFromString(yaml)) {
            if (document instanceof Map<?, ?> fields) {
                Class<? extends HasMetadata> kind = KINDS.stream()
                        .filter(each -> each.getSimpleName().equals(fields.get("kind"))
                                && HasMetadata.getApiVersion(each).equals(fields.get("apiVersion")))
                        .findFirst()
                        .orElseThrow(() -> new AssertionError("unknown kind: " + fields));
                objects.add(STRICT.convertValue(fields, kind));
            } else {
                assertThat(document).isNull();
            }
        }
        return objects;
    }
}
