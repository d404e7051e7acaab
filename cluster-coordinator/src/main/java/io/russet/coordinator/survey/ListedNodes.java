package io.russet.coordinator.survey;

import io.russet.protocol.client.Addresses;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.springframework.cloud.client.DefaultServiceInstance;
import org.springframework.cloud.client.ServiceInstance;
import org.springframework.cloud.client.discovery.DiscoveryClient;

/** The nodes of {@code russet.nodes}, as a source for Spring Cloud's discovery. */
public final class ListedNodes implements DiscoveryClient {
    public static final String SERVICE = "russet";

    private final List<ServiceInstance> instances = new ArrayList<>();

    /** The maps give the nodes of each zone and of each host, as they are listed. */
    public ListedNodes(List<String> nodes, Map<String, List<String>> zones, Map<String, List<String>> hosts) {
        for (String node : nodes) {
            InetSocketAddress address = Addresses.parse(node);
            Map<String, String> metadata = new HashMap<>();
            Map.of("zone", zones, "host", hosts)
                    .forEach((label, groups) -> groups.forEach((name, members) -> {
                        if (members.contains(node)) {
                            metadata.put(label, name);
                        }
                    }));
            instances.add(new DefaultServiceInstance(
                    node, SERVICE, address.getHostString(), address.getPort(), false, metadata));
        }
    }

    @Override
    public String description() {
        return "russet.nodes";
    }

    @Override
    public List<ServiceInstance> getInstances(String serviceId) {
        return serviceId.equals(SERVICE) ? instances : List.of();
    }

    @Override
    public List<String> getServices() {
        return List.of(SERVICE);
    }
}
