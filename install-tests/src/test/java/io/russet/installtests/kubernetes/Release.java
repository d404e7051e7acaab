package io.russet.installtests.kubernetes;

import static io.russet.installtests.support.Waiting.eventually;

import com.github.dockerjava.api.model.Network.Ipam;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodBuilder;
import io.fabric8.kubernetes.api.model.PodTemplateSpec;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.fabric8.kubernetes.api.model.discovery.v1.EndpointSliceBuilder;
import io.fabric8.kubernetes.client.dsl.NonDeletingOperation;
import io.russet.installtests.chart.Chart;
import io.russet.installtests.support.Http;
import io.russet.installtests.support.Image;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.testcontainers.containers.Network;
import redis.clients.jedis.HostAndPort;
import redis.clients.jedis.exceptions.JedisConnectionException;

/**
 * Does with the rendered chart what Helm and Kubernetes' controllers would, with containers for pods. Each pod has its DNS name, and a
 * new address at every start. Nothing happens in the background: {@link #converge} is one turn of the controllers.
 */
final class Release implements AutoCloseable {
    static final String DOMAIN = "." + Chart.NAMESPACE + ".svc.cluster.local";

    private static final String SUBNET = "10.213.77.";
    private static final List<String> SETTINGS = List.of(
            "image.repository=" + Image.REPOSITORY,
            "image.tag=" + Image.TAG,
            "node.extraEnv[0].name=RUSSET_JAVA_OPTS",
            "node.extraEnv[0].value=" + Image.SHORT_LIVED);

    final ApiServer api;
    final Volumes volumes;
    final List<String> logsOfTheEnded = new ArrayList<>();

    private final Network network = Network.builder()
            .createNetworkCmdModifier(
                    command -> command.withIpam(new Ipam().withConfig(new Ipam.Config().withSubnet(SUBNET + "0/24"))))
            .build();
    private final Map<String, RunningPod> pods = new ConcurrentSkipListMap<>();
    private final Map<String, String> settings = new LinkedHashMap<>();
    private List<HasMetadata> objects = List.of();
    private Consumer<RunningPod> beforeScaleIn = pod -> {};
    private int lastAddress = 1;

    Release(Path directory) throws UnknownHostException {
        // Making the network gives this machine the address that the API listens on.
        network.getId();
        api = new ApiServer(SUBNET + 1);
        volumes = new Volumes(api.client, directory);
    }

    /** Installs or upgrades, keeping earlier settings. No running pod is replaced: see {@link #roll}. */
    void upgrade(String... changes) {
        Stream.concat(SETTINGS.stream(), Stream.of(changes))
                .forEach(setting -> settings.put(setting.split("=", 2)[0], setting));
        objects = Chart.objects(settings.values().toArray(String[]::new));
        api.grant(objects);
        Chart.ofKind(objects, Job.class).forEach(this::runToEnd);
        for (HasMetadata object : objects) {
            if (object instanceof StatefulSet set && set.getSpec().getReplicas() == null) {
                StatefulSet live = api.client.resource(set).get();
                set.getSpec().setReplicas(live == null ? 1 : live.getSpec().getReplicas());
            }
            if (object instanceof StatefulSet || object instanceof ConfigMap || object instanceof Secret) {
                api.client.resource(object).createOr(NonDeletingOperation::update);
            }
        }
        volumes.refresh();
    }

    /** Starts the pods that are missing, and ends those that are too many. */
    void converge() {
        Set<String> wanted = new HashSet<>();
        for (StatefulSet set : api.client.apps().statefulSets().list().getItems()) {
            String service = set.getSpec().getServiceName();
            List<String> names = IntStream.range(0, set.getSpec().getReplicas())
                    .mapToObj(i -> set.getMetadata().getName() + "-" + i)
                    .toList();
            names.forEach(name -> startIfMissing(name, set.getSpec().getTemplate(), name + "." + service + DOMAIN));
            wanted.addAll(names);
            publishEndpoints(service, names);
        }
        for (Deployment deployment : Chart.ofKind(objects, Deployment.class)) {
            String name = deployment.getMetadata().getName();
            startIfMissing(name, deployment.getSpec().getTemplate(), name + DOMAIN);
            wanted.add(name);
        }
        List<RunningPod> surplus =
                pods.values().stream().filter(pod -> !wanted.contains(pod.name)).toList();
        surplus.forEach(beforeScaleIn);
        terminateTogether(surplus);
    }

    void beforeScaleIn(Consumer<RunningPod> check) {
        beforeScaleIn = check;
    }

    void awaitReady() {
        converge();
        eventually(() -> pods.values().forEach(RunningPod::assertReady));
    }

    /** As for a new image: each StatefulSet replaces its pods from the last to the first, all at once, and waits for nothing but readiness. */
    void roll() {
        List<List<RunningPod>> sets = List.of(podsOf("node"), podsOf("sentinel"), podsOf("coordinator"));
        for (int fromEnd = 1; fromEnd <= sets.get(0).size(); fromEnd++) {
            int turn = fromEnd;
            terminateTogether(sets.stream()
                    .filter(set -> set.size() >= turn)
                    .map(set -> set.get(set.size() - turn))
                    .toList());
            awaitReady();
        }
    }

    private void terminateTogether(List<RunningPod> leaving) {
        leaving.forEach(RunningPod::sendTerm);
        for (RunningPod pod : leaving) {
            pod.awaitSuccess();
            logsOfTheEnded.add("---- " + pod.name + ", which has ended\n" + pod.log());
            kill(pod.name);
        }
    }

    void terminate(String name) {
        terminateTogether(List.of(pod(name)));
    }

    void kill(String name) {
        pods.remove(name).remove();
        api.client.pods().withName(name).delete();
    }

    /** As in a power cut: none sees another go. */
    void killAll() {
        List.copyOf(pods.keySet()).parallelStream().forEach(this::kill);
    }

    RunningPod pod(String name) {
        return Objects.requireNonNull(pods.get(name), () -> "there is no pod " + name);
    }

    List<RunningPod> podsOf(String component) {
        return pods.values().stream()
                .filter(pod ->
                        component.equals(pod.template.getMetadata().getLabels().get("app.kubernetes.io/component")))
                .toList();
    }

    /** The pods that the clients' Service selects now, by the labels that they have in the API. */
    List<RunningPod> behindService() {
        Service service = Chart.ofKind(objects, Service.class).stream()
                .filter(each -> each.getMetadata().getName().equals("shop-russet"))
                .findFirst()
                .orElseThrow();
        return api.client.pods().withLabels(service.getSpec().getSelector()).list().getItems().stream()
                .flatMap(pod -> Stream.ofNullable(pods.get(pod.getMetadata().getName())))
                .toList();
    }

    /** What the cluster's DNS would make of an address that a member has announced. */
    HostAndPort resolve(HostAndPort address) {
        return pods.values().stream()
                .filter(pod -> pod.place.names().contains(address.getHost()))
                .map(pod -> new HostAndPort(pod.place.ip(), address.getPort()))
                .findFirst()
                .orElseThrow(() -> new JedisConnectionException("no pod is called " + address.getHost()));
    }

    /** Runs {@code helm test}, and returns what its pod has printed. */
    String test() {
        return runToEnd(Chart.ofKind(objects, Pod.class).get(0));
    }

    void assertAdminIsContent() {
        eventually(() -> Http.assertAdminIsContent(
                podsOf("admin").get(0).place.ip(),
                volumes.secret("shop-russet-passwords").get("admin-password"),
                podsOf("node").size()));
    }

    void printLogs() {
        logsOfTheEnded.forEach(System.out::println);
        pods.values()
                .forEach(pod -> System.out.println(
                        "---- " + pod.name + "\n" + pod.log().replaceAll("\\.[-a-z]+" + DOMAIN, "")));
    }

    @Override
    public void close() {
        killAll();
        volumes.close();
        api.close();
        network.close();
    }

    private String runToEnd(HasMetadata hook) {
        Map<String, String> hosts = new HashMap<>();
        behindService().stream().findFirst().ifPresent(pod -> hosts.put("shop-russet" + DOMAIN, pod.place.ip()));
        RunningPod pod = start(hook.getMetadata().getName(), Chart.podOf(hook).orElseThrow(), List.of(), hosts);
        try {
            pod.awaitSuccess();
            return pod.log();
        } finally {
            pod.remove();
        }
    }

    private void startIfMissing(String name, PodTemplateSpec template, String dnsName) {
        if (!pods.containsKey(name)) {
            api.client
                    .resource(new PodBuilder()
                            .withNewMetadataLike(template.getMetadata())
                            .withName(name)
                            .endMetadata()
                            .withSpec(template.getSpec())
                            .build())
                    .create();
            pods.put(name, start(name, template, List.of(dnsName), Map.of()));
        }
    }

    private RunningPod start(String name, PodTemplateSpec template, List<String> names, Map<String, String> hosts) {
        return new RunningPod(
                name,
                template,
                new RunningPod.Place(network, SUBNET + ++lastAddress, names, hosts),
                volumes,
                api.url());
    }

    /** The pods lie in turn on three hosts, each in a zone of its own. */
    private void publishEndpoints(String service, List<String> names) {
        EndpointSliceBuilder slice = new EndpointSliceBuilder()
                .withNewMetadata()
                .withName(service)
                .addToLabels("kubernetes.io/service-name", service)
                .endMetadata()
                .withAddressType("IPv4");
        for (int i = 0; i < names.size(); i++) {
            slice.addNewEndpoint()
                    .withAddresses(pod(names.get(i)).place.ip())
                    .withHostname(names.get(i))
                    .withNodeName("host-" + i % 3)
                    .withZone("zone-" + i % 3)
                    .endEndpoint();
        }
        api.client.resource(slice.build()).createOr(NonDeletingOperation::update);
    }
}
