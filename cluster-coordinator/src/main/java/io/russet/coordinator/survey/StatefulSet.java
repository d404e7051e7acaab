package io.russet.coordinator.survey;

import io.russet.protocol.client.Addresses;
import io.russet.service.kubernetes.KubernetesApi;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.springframework.cloud.client.DefaultServiceInstance;
import org.springframework.cloud.client.ServiceInstance;
import org.springframework.cloud.client.discovery.DiscoveryClient;
import tools.jackson.databind.JsonNode;

/**
 * The pods of a Kubernetes StatefulSet, as a source for Spring Cloud's discovery. Each is listed under its stable DNS name. Its host and zone
 * come from the Service's endpoints, which needs no permission to read pods or nodes. While Kubernetes does not answer, the last list holds.
 */
public final class StatefulSet implements DiscoveryClient {
    private final KubernetesApi api;
    private final Names names;
    private volatile List<ServiceInstance> instances = List.of();

    /**
     * What it is called.
     *
     * @param service the headless one that gives its pods their names
     * @param domain the cluster's, such as {@code cluster.local}
     */
    public record Names(String statefulSet, String service, String domain, int port) {}

    public StatefulSet(KubernetesApi api, Names names) {
        this.api = api;
        this.names = names;
    }

    /** Reads the list anew, and returns how many pods there are to be. */
    public int refresh() throws IOException {
        int size = api.get("apps/v1", scalePath()).path("spec").path("replicas").asInt(0);
        Map<String, Map<String, String>> places = new HashMap<>();
        String slices = "endpointslices?labelSelector=kubernetes.io%2Fservice-name%3D" + names.service;
        for (JsonNode slice : api.get("discovery.k8s.io/v1", slices).path("items")) {
            for (JsonNode endpoint : slice.path("endpoints")) {
                Map<String, String> place = new HashMap<>(Map.of(
                        "host", endpoint.path("nodeName").asString(""),
                        "zone", endpoint.path("zone").asString("")));
                place.values().removeIf(String::isEmpty);
                places.put(endpoint.path("hostname").asString(""), place);
            }
        }
        instances = IntStream.range(0, size)
                .<ServiceInstance>mapToObj(ordinal -> new DefaultServiceInstance(
                        addressOf(ordinal),
                        ListedNodes.SERVICE,
                        hostOf(ordinal),
                        names.port,
                        false,
                        places.getOrDefault(podOf(ordinal), Map.of())))
                .toList();
        return size;
    }

    /** Kubernetes adds or removes the pods with the highest ordinals. */
    public void resize(int size) throws IOException {
        api.patch("apps/v1", scalePath(), Map.of("spec", Map.of("replicas", size)));
    }

    /** As a survey names that pod's node. */
    public String addressOf(int ordinal) {
        return Addresses.of(hostOf(ordinal), names.port);
    }

    @Override
    public String description() {
        return "the StatefulSet " + names.statefulSet;
    }

    @Override
    public List<ServiceInstance> getInstances(String serviceId) {
        return serviceId.equals(ListedNodes.SERVICE) ? instances : List.of();
    }

    @Override
    public List<String> getServices() {
        return List.of(ListedNodes.SERVICE);
    }

    private String podOf(int ordinal) {
        return names.statefulSet + "-" + ordinal;
    }

    private String hostOf(int ordinal) {
        return String.join(".", podOf(ordinal), names.service, api.namespace(), "svc", names.domain);
    }

    private String scalePath() {
        return "statefulsets/" + names.statefulSet + "/scale";
    }
}
