package io.russet.admin.survey;

import io.russet.admin.peers.Listed;
import io.russet.admin.peers.Missing;
import io.russet.admin.peers.Peers;
import io.russet.nodeapi.link.Callers;
import io.russet.nodeapi.link.Credentials;
import io.russet.nodeapi.link.NodeFailure;
import io.russet.nodeapi.link.Target;
import io.russet.protocol.client.Addresses;
import io.russet.service.api.Problem;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.springframework.cloud.client.ServiceInstance;
import org.springframework.cloud.client.discovery.DiscoveryClient;
import org.springframework.http.HttpStatus;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;

/**
 * The known nodes: those that discovery lists, and those that a known node or Sentinel names. Nothing in a request adds to them. One that nobody
 * has named for a while is forgotten.
 */
public final class Roster implements AutoCloseable {
    public static final int MAX_NODES = 512;

    /** How long a node that has fallen silent is still shown. */
    private static final Duration MEMORY = Duration.ofMinutes(10);

    private final DiscoveryClient discovery;
    private final Peers sentinels;
    private final Callers callers;
    private final Credentials credentials;
    private final Map<String, Member> members = new LinkedHashMap<>();
    private final Map<String, List<String>> resolved = new ConcurrentHashMap<>();
    private volatile List<JsonNode> groups = List.of();
    private volatile Picture latest = new Picture(Instant.now(), List.of(), List.of(), List.of());

    public Roster(DiscoveryClient discovery, Peers sentinels, Callers callers, Credentials credentials) {
        this.discovery = discovery;
        this.sentinels = sentinels;
        this.callers = callers;
        this.credentials = credentials;
    }

    public Picture latest() {
        return latest;
    }

    /** Throws a {@link Problem} unless it is known. */
    public synchronized Target node(String id) {
        Member member = members.get(id);
        if (member == null) {
            throw new Problem(HttpStatus.NOT_FOUND, "There is no such node; /api/v1/nodes lists them")
                    .with("field", "node");
        }
        return member;
    }

    /** Without any that has just been forgotten. */
    public synchronized List<Target> targets(Stream<NodeView> nodes) {
        return nodes.<Target>flatMap(view -> Stream.ofNullable(members.get(view.id())))
                .toList();
    }

    /** Asks all that are known, and a Sentinel, at once. */
    public Mono<Picture> survey() {
        Mono<List<Missing>> asked = !sentinels.exist()
                ? Mono.just(List.of())
                : sentinels
                        .askAny("/api/v1/groups")
                        .doOnNext(reply -> groups = reply.items())
                        .thenReturn(List.<Missing>of())
                        .onErrorResume(NodeFailure.class, e -> Mono.just(List.of(Missing.of(Picture.SENTINELS, e))));
        return Mono.zip(
                        Flux.defer(() -> Flux.fromIterable(all()))
                                .flatMapSequential(Member::read, MAX_NODES)
                                .collectList(),
                        asked)
                .map(both -> new Picture(Instant.now(), both.getT1(), groups, both.getT2()));
    }

    /** Like {@link #survey}, but it goes on to the nodes that it learns of. For one caller at a time. */
    public Mono<Picture> explore() {
        return Flux.fromIterable(discovery.getInstances(Listed.NODES))
                .flatMapSequential(this::resolve)
                .collectList()
                .flatMap(listed -> {
                    note(listed);
                    forget(listed);
                    return survey().expand(picture -> note(picture.leads()) ? survey() : Mono.empty())
                            .last();
                })
                .doOnNext(picture -> latest = picture);
    }

    @Override
    public void close() {
        all().forEach(Member::close);
    }

    private synchronized List<Member> all() {
        return List.copyOf(members.values());
    }

    /** Returns whether any is new. */
    private synchronized boolean note(List<String> addresses) {
        int before = members.size();
        for (String address : addresses) {
            if (members.containsKey(address)) {
                members.get(address).namedNanos = System.nanoTime();
            } else if (members.size() < MAX_NODES && Addresses.isValid(address)) {
                members.put(address, new Member(address, callers, credentials));
            }
        }
        return members.size() > before;
    }

    /** A container that restarts leaves an address behind, which is no node that is down. */
    private synchronized void forget(List<String> listed) {
        for (Member member : all()) {
            if (System.nanoTime() - member.namedNanos > MEMORY.toNanos()
                    || (latest.isSuperseded(member.name()) && !listed.contains(member.name()))) {
                members.remove(member.name());
                member.close();
            }
        }
    }

    /** A name with several addresses stands for all of them. While it cannot be resolved, it stands for what it did. */
    private Flux<String> resolve(ServiceInstance instance) {
        String name = Peers.nameOf(instance);
        return callers.run(() -> addressesOf(instance))
                .timeout(Target.BRIEF)
                .doOnNext(found -> resolved.put(name, found))
                .onErrorResume(failed -> Mono.just(resolved.getOrDefault(name, List.of(name))))
                .flatMapIterable(found -> found);
    }

    private static List<String> addressesOf(ServiceInstance instance) {
        try {
            InetAddress[] found = InetAddress.getAllByName(instance.getHost());
            List<String> alike = Arrays.stream(found)
                    .filter(ip -> ip.getClass() == found[0].getClass())
                    .map(ip -> Addresses.of(ip.getHostAddress(), instance.getPort()))
                    .distinct()
                    .sorted()
                    .toList();
            return alike.size() > 1 ? alike : List.of(Peers.nameOf(instance));
        } catch (UnknownHostException e) {
            throw new UncheckedIOException(e);
        }
    }
}
