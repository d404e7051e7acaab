package io.russet.admin.peers;

import io.russet.protocol.client.Addresses;
import java.util.List;
import java.util.Map;
import org.springframework.cloud.client.DefaultServiceInstance;
import org.springframework.cloud.client.ServiceInstance;
import org.springframework.cloud.client.discovery.DiscoveryClient;

/** The addresses in the properties, by service, as a source for Spring Cloud's discovery. */
public record Listed(Map<String, List<String>> addresses) implements DiscoveryClient {
    public static final String NODES = "russet";
    public static final String SENTINELS = "russet-sentinel";
    public static final String COORDINATORS = "russet-coordinator";

    @Override
    public String description() {
        return "russet.nodes, russet.sentinels and russet.coordinators";
    }

    @Override
    public List<ServiceInstance> getInstances(String service) {
        return addresses.getOrDefault(service, List.of()).stream()
                .map(Addresses::parse)
                .<ServiceInstance>map(address -> new DefaultServiceInstance(
                        Addresses.of(address.getHostString(), address.getPort()),
                        service,
                        address.getHostString(),
                        address.getPort(),
                        false))
                .toList();
    }

    @Override
    public List<String> getServices() {
        return List.copyOf(addresses.keySet());
    }
}
