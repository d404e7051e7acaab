package io.russet.coordinator.survey;

import io.russet.coordinator.model.Node;
import io.russet.coordinator.model.Survey;
import io.russet.coordinator.nodes.NodeClients;
import io.russet.protocol.client.Addresses;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.cloud.client.ServiceInstance;
import org.springframework.cloud.client.discovery.DiscoveryClient;

/** Asks every node that discovery, the record or another node names. One survey runs at a time. */
public final class Surveyor {
    private static final int MAX_PLACES = 4096;

    private final List<DiscoveryClient> sources;
    private final NodeClients clients;
    private final Supplier<Map<String, String>> recorded;
    private final Duration lostAfter;
    private final Map<String, Long> failedSinceNanos = new HashMap<>();
    private volatile @Nullable Survey latest;

    /** {@code recorded} gives the address of each member on record. */
    public Surveyor(
            List<DiscoveryClient> sources,
            NodeClients clients,
            Supplier<Map<String, String>> recorded,
            Duration lostAfter) {
        this.sources = sources;
        this.clients = clients;
        this.recorded = recorded;
        this.lostAfter = lostAfter;
    }

    /** Null until there has been one. */
    public @Nullable Survey latest() {
        return latest;
    }

    public synchronized Survey survey() {
        Map<String, String> members = recorded.get();
        Map<String, Probe> probes = new LinkedHashMap<>();
        List<ServiceInstance> listed = sources.stream()
                .flatMap(source -> source.getInstances(ListedNodes.SERVICE).stream())
                .toList();
        ask(
                Stream.concat(
                        clients.forEach(listed, this::resolve).stream().flatMap(List::stream),
                        members.values().stream().sorted().flatMap(Surveyor::unlisted)),
                probes);
        ask(new Census(List.copyOf(probes.values()), members).leads().flatMap(Surveyor::unlisted), probes);
        clients.retain(probes.keySet());

        Census census = new Census(List.copyOf(probes.values()), members);
        long now = System.nanoTime();
        Set<String> failed = census.failed();
        failedSinceNanos.keySet().retainAll(failed);
        Set<String> lost = failed.stream()
                .filter(id -> now - failedSinceNanos.computeIfAbsent(id, unused -> now) >= lostAfter.toNanos())
                .collect(Collectors.toSet());
        Survey survey = census.survey(lost);
        latest = survey;
        return survey;
    }

    private void ask(Stream<Node.Place> places, Map<String, Probe> probes) {
        Set<String> seen = new HashSet<>(probes.keySet());
        List<Node.Place> fresh = places.filter(place -> seen.add(place.address()))
                .limit(MAX_PLACES)
                .toList();
        clients.forEach(
                        fresh,
                        place -> Probe.of(
                                place,
                                clients.of(place.address()),
                                clients.access().timeout()))
                .forEach(probe -> probes.put(probe.place().address(), probe));
    }

    /** A name can stand for many nodes. One that cannot be resolved in time is left for the call to fail on. */
    private List<Node.Place> resolve(ServiceInstance instance) {
        String name = Addresses.of(instance.getHost(), instance.getPort());
        Map<String, String> metadata = Objects.requireNonNullElse(instance.getMetadata(), Map.of());
        List<String> ips = clients.resolve(instance.getHost());
        return (ips.isEmpty() ? List.of(instance.getHost()) : ips)
                .stream()
                        .map(ip -> {
                            String address = Addresses.of(ip, instance.getPort());
                            return new Node.Place(
                                    address,
                                    ips.size() > 1 ? address : name,
                                    metadata.getOrDefault("host", ip),
                                    metadata.getOrDefault("zone", ""));
                        })
                        .toList();
    }

    private static Stream<Node.Place> unlisted(String address) {
        return address.isEmpty()
                ? Stream.empty()
                : Stream.of(new Node.Place(
                        address, address, Addresses.parse(address).getHostString(), ""));
    }
}
