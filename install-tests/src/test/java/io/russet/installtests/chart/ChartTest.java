package io.russet.installtests.chart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.marcnuri.helm.Helm;
import com.marcnuri.helm.LintResult;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.PodTemplateSpec;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicy;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicyIngressRule;
import io.fabric8.kubernetes.api.model.policy.v1.PodDisruptionBudget;
import io.fabric8.kubernetes.api.model.rbac.Role;
import io.fabric8.openshift.api.model.monitoring.v1.PrometheusRule;
import io.russet.installtests.support.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.core.JacksonException;

class ChartTest {
    private static final List<String> EVERYTHING = List.of(
            "auth.password=123 456",
            "auth.secondPassword=old: #word",
            "auth.usersSecret=users",
            "tls.enabled=true",
            "tls.existingSecret=certificate",
            "image.tag=v1.0",
            "image.pullSecrets[0]=pull",
            "node.config=maxmemory-policy allkeys-lru",
            "persistence.storageClass=fast",
            "admin.ingress.enabled=true",
            "admin.ingress.host=console.example.com",
            "admin.ingress.tlsSecret=console",
            "admin.ingress.className=edge",
            "admin.properties.max-restore-size=1000000000",
            "coordinator.properties.lost-after=10m",
            "pods.labels.team=shop",
            "pods.annotations.note=some",
            "pods.nodeSelector.disk=ssd",
            "pods.tolerations[0].operator=Exists",
            "pods.priorityClassName=high",
            "spread.hosts=required",
            "monitoring.serviceMonitor.enabled=true",
            "monitoring.serviceMonitor.labels.release=watch",
            "monitoring.rules.enabled=true",
            "monitoring.dashboards.enabled=true");
    private static final List<String> LEAST = List.of(
            "auth.enabled=false",
            "auth.generate=false",
            "admin.enabled=false",
            "persistence.enabled=false",
            "networkPolicy.enabled=false",
            "disruptionBudget.enabled=false",
            "spread.hosts=none",
            "spread.zones=none",
            "pods.runAsUser=null");

    static Stream<Arguments> installations() {
        return Stream.of("standalone", "sentinel", "cluster")
                .flatMap(topology ->
                        Map.of("default", List.<String>of(), "everything", EVERYTHING, "least", LEAST)
                                .entrySet()
                                .stream()
                                .map(variant -> Arguments.of(Named.of(
                                        topology + ", " + variant.getKey(),
                                        with(variant.getValue(), "topology=" + topology)))));
    }

    @ParameterizedTest
    @ValueSource(strings = {"standalone", "sentinel", "cluster"})
    void helmLintsIt(String topology, @TempDir Path directory) {
        Path chart = Chart.copy(
                directory,
                text -> text.replace("topology: sentinel", "topology: " + topology)
                        .replace("repository: \"\"", "repository: russet"));

        LintResult result = new Helm(chart).lint().strict().call();

        assertThat(result.isFailed()).as("%s", result.getMessages()).isFalse();
    }

    @ParameterizedTest
    @MethodSource("installations")
    void everyRenderingIsTheSameAndParsesStrictly(String[] settings) {
        String rendered = Chart.render(settings);

        assertThat(Chart.render(settings)).isEqualTo(rendered);
        assertThat(Chart.parse(rendered))
                .allSatisfy(object ->
                        assertThat(object.getMetadata().getNamespace()).isEqualTo(Chart.NAMESPACE))
                .extracting(
                        object -> object.getKind() + " " + object.getMetadata().getName())
                .contains("Service shop-russet")
                .doesNotHaveDuplicates();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "minReadySeconds:|minReadySecond:",
                "replicas: 3|replicas: '3'",
                "name: node|name: 5",
                "apps/v1|apps/v2"
            })
    void theParserCatchesMistakes(String right, String wrong) {
        String spoilt = Chart.render().replace(right, wrong);

        assertThatThrownBy(() -> Chart.parse(spoilt)).isInstanceOfAny(JacksonException.class, AssertionError.class);
    }

    @ParameterizedTest
    @MethodSource("installations")
    void everyPodMeetsTheRestrictedProfileAndRunsNoShell(String[] settings) {
        List<PodSpec> pods = Chart.objects(settings).stream()
                .flatMap(object -> Chart.podOf(object).stream())
                .map(PodTemplateSpec::getSpec)
                .toList();

        assertThat(pods).isNotEmpty().allSatisfy(pod -> {
            assertThat(pod.getSecurityContext().getRunAsNonRoot()).isTrue();
            assertThat(pod.getSecurityContext().getSeccompProfile().getType()).isEqualTo("RuntimeDefault");
            assertThat(pod.getAutomountServiceAccountToken()).isEqualTo(pod.getServiceAccountName() != null);
            assertThat(pod.getVolumes()).allMatch(volume -> volume.getHostPath() == null);
            assertThat(pod.getInitContainers()).isEmpty();
            assertThat(pod.getContainers()).singleElement().satisfies(container -> {
                assertThat(container.getCommand()).isEmpty();
                assertThat(container.getLifecycle()).isNull();
                assertThat(container.getSecurityContext().getAllowPrivilegeEscalation())
                        .isFalse();
                assertThat(container.getSecurityContext().getReadOnlyRootFilesystem())
                        .isTrue();
                assertThat(container.getSecurityContext().getCapabilities().getDrop())
                        .containsExactly("ALL");
                assertThat(container.getResources().getRequests()).containsKeys("cpu", "memory");
                assertThat(container.getResources().getLimits()).containsKey("memory");
                assertThat(Stream.of(
                                container.getStartupProbe(),
                                container.getLivenessProbe(),
                                container.getReadinessProbe()))
                        .allMatch(probe -> container.getPorts().isEmpty()
                                || probe.getHttpGet().getPath().startsWith("/actuator/health/"));
            });
        });
    }

    @Test
    void byDefaultNoPasswordIsRenderedAndOneIsNeeded() {
        List<HasMetadata> objects = Chart.objects();

        assertThat(Chart.ofKind(objects, Secret.class)).isEmpty();
        assertThat(Chart.ofKind(objects, ConfigMap.class))
                .hasSize(2)
                .allSatisfy(map -> assertThat(map.getData().values())
                        .singleElement()
                        .asString()
                        .contains("password-dir /passwords"));
    }

    @Test
    void anExistingSecretGivesTheClientsPasswordUnderItsOwnKey() {
        assertThat(nodes(Chart.objects("auth.existingSecret=mine", "auth.existingSecretKey=redis-password"))
                        .getSpec()
                        .getTemplate()
                        .getSpec()
                        .getVolumes())
                .filteredOn(volume -> volume.getProjected() != null)
                .flatExtracting(volume -> volume.getProjected().getSources())
                .extracting(source -> source.getSecret().getName() + "/"
                        + source.getSecret().getItems().get(0).getKey())
                .containsExactlyInAnyOrder(
                        "mine/redis-password",
                        "mine/second-password",
                        "shop-russet-passwords/member-password",
                        "shop-russet-passwords/second-member-password");
    }

    @Test
    void rolesAllowOnlyWhatIsCalled() {
        assertThat(Stream.of("sentinel", "cluster")
                        .flatMap(topology ->
                                Chart.ofKind(Chart.objects("topology=" + topology, "sentinel.replicas=1"), Role.class)
                                        .stream())
                        .flatMap(role -> role.getRules().stream())
                        .map(rule -> rule.getVerbs() + " " + rule.getResources() + " " + rule.getResourceNames()))
                .containsOnly(
                        "[create] [secrets] []",
                        "[get, patch] [pods] [shop-russet-node-0, shop-russet-node-1]",
                        "[get, patch] [statefulsets/scale] [shop-russet-cluster]",
                        "[list] [endpointslices] []");
    }

    @Test
    void changingTheShardsOrThePasswordTouchesNoNode() {
        StatefulSet before = nodes(Chart.objects("topology=cluster", "auth.password=old"));

        assertThat(before.getSpec().getReplicas()).isNull();
        assertThat(nodes(Chart.objects(
                        "topology=cluster", "auth.password=new", "cluster.shards=5", "cluster.replicasPerShard=2")))
                .isEqualTo(before);
    }

    @Test
    void changingTheConfigurationRestartsTheNodes() {
        assertThat(nodes(Chart.objects("node.config=hz 20")).getSpec().getTemplate())
                .isNotEqualTo(nodes(Chart.objects()).getSpec().getTemplate());
    }

    @Test
    void nodesAndSentinelsAreSpreadAndEvictedOneAtATime() {
        List<HasMetadata> objects = Chart.objects("spread.hosts=required");

        assertThat(Chart.ofKind(objects, StatefulSet.class)).hasSize(2).allSatisfy(set -> {
            assertThat(set.getSpec().getVolumeClaimTemplates()).hasSize(1);
            assertThat(set.getSpec().getTemplate().getSpec().getTopologySpreadConstraints())
                    .allMatch(
                            rule -> rule.getLabelSelector().equals(set.getSpec().getSelector()))
                    .extracting(rule -> rule.getTopologyKey() + " " + rule.getWhenUnsatisfiable())
                    .containsExactly(
                            "kubernetes.io/hostname DoNotSchedule", "topology.kubernetes.io/zone ScheduleAnyway");
            assertThat(Chart.ofKind(objects, PodDisruptionBudget.class))
                    .filteredOn(budget ->
                            budget.getSpec().getSelector().equals(set.getSpec().getSelector()))
                    .extracting(budget -> budget.getSpec().getMaxUnavailable().getIntVal())
                    .containsExactly(1);
        });
    }

    @Test
    void onlyTheReleasesOwnPodsReachTheClusterBus() {
        List<NetworkPolicyIngressRule> rules = Chart.ofKind(Chart.objects("topology=cluster"), NetworkPolicy.class)
                .get(0)
                .getSpec()
                .getIngress();

        assertThat(rules)
                .filteredOn(rule -> rule.getPorts().isEmpty()
                        || rule.getPorts().stream()
                                .anyMatch(port -> port.getPort().getIntVal() == 16379))
                .flatExtracting(NetworkPolicyIngressRule::getFrom)
                .singleElement()
                .satisfies(peer -> {
                    assertThat(peer.getNamespaceSelector()).isNull();
                    assertThat(peer.getPodSelector().getMatchLabels())
                            .containsEntry("app.kubernetes.io/instance", "shop");
                });
    }

    @Test
    void theRulesAndDashboardsAreTheShippedFiles() throws IOException {
        List<HasMetadata> objects = Chart.objects(with(EVERYTHING, "topology=standalone"));

        assertThat(Chart.ofKind(objects, PrometheusRule.class).get(0).getSpec().getGroups().stream()
                        .flatMap(group -> group.getRules().stream()))
                .hasSize(Files.readString(Chart.PATH.resolve("alerts/rules.yaml"))
                                .split("- alert:", -1)
                                .length
                        - 1);
        for (String name : List.of("node", "sentinel", "cluster")) {
            String file = Files.readString(Chart.PATH.resolve("dashboards/" + name + ".json"));
            assertThat(Chart.ofKind(objects, ConfigMap.class))
                    .anyMatch(map -> file.equals(map.getData().get("russet-" + name + ".json"))
                            && map.getMetadata().getLabels().containsKey("grafana_dashboard"));
        }
    }

    @Test
    void theChartNamesThisVersion() {
        assertThat(Chart.render()).contains("image: \"russet:" + Project.VERSION + "\"");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "topology=ring | topology | must be one of",
                "cluster.shards=2 | cluster/shards | minimum",
                "cluster.shard=4 | cluster | additional properties 'shard' not allowed",
                "sentinel.count=4 | sentinel/count | must be one of",
                "sentinel.group=my group | sentinel/group | does not match",
                "persistence.size=8GB | persistence/size | does not match",
                "node.resources.limits.memory=null | node/resources/limits | missing property 'memory'",
                "node.resources.limits.memory=200Mi | node.resources.limits.memory | at least 384Mi",
                "image.repository= | image.repository | name the image",
                "tls.enabled=true | tls.existingSecret | name a Secret",
                "auth.secondPassword=old | auth.secondPassword | needs auth.password",
                "admin.ingress.enabled=true | admin.ingress.host | it needs"
            })
    void aBadValueIsRefusedWithItsReason(String setting, String name, String reason) {
        assertThatThrownBy(() -> Chart.render(setting)).hasMessageContainingAll(name, reason);
    }

    private static StatefulSet nodes(List<HasMetadata> objects) {
        return Chart.ofKind(objects, StatefulSet.class).stream()
                .filter(set -> set.getMetadata().getLabels().containsValue("node"))
                .findFirst()
                .orElseThrow();
    }

    private static String[] with(List<String> settings, String more) {
        return Stream.concat(settings.stream(), Stream.of(more)).toArray(String[]::new);
    }
}
