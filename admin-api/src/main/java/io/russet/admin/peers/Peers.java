package io.russet.admin.peers;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.russet.nodeapi.link.NodeFailure;
import io.russet.nodeapi.link.Target;
import io.russet.protocol.client.Addresses;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import org.springframework.cloud.client.ServiceInstance;
import org.springframework.cloud.client.discovery.DiscoveryClient;
import org.springframework.cloud.loadbalancer.core.RoundRobinLoadBalancer;
import org.springframework.cloud.loadbalancer.core.ServiceInstanceListSupplier;
import org.springframework.cloud.loadbalancer.support.SimpleObjectProvider;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatus;
import org.springframework.http.client.reactive.ReactorClientHttpConnector;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.util.UriUtils;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.netty.http.client.HttpClient;
import tools.jackson.databind.JsonNode;

/**
 * The Sentinels, or the coordinator's members. Any of them can answer, so questions go round. One that is slow to answer is not waited for: the
 * next is asked as well. A change is sent only once, to one that has just answered.
 */
public final class Peers {
    private static final Duration HEAD_START = Duration.ofMillis(150);
    private static final int MAX_REPLY_BYTES = 16 << 20;

    private final String service;
    private final DiscoveryClient discovery;
    private final int portOffset;
    private final WebClient client;
    private final RoundRobinLoadBalancer balancer;
    private final Map<String, Breaker> breakers = new ConcurrentHashMap<>();

    /** An instance's HTTP port is its {@code http-port} metadata, or else its port plus the offset. Without a password it does not sign in. */
    public Peers(String service, DiscoveryClient discovery, int portOffset, String user, String password) {
        this.service = service;
        this.discovery = discovery;
        this.portOffset = portOffset;
        client = WebClient.builder()
                .clientConnector(new ReactorClientHttpConnector(
                        HttpClient.newConnection().disableRetry(true)))
                .codecs(codecs -> codecs.defaultCodecs().maxInMemorySize(MAX_REPLY_BYTES))
                .defaultHeaders(headers -> {
                    if (!password.isEmpty()) {
                        headers.setBasicAuth(user, password, UTF_8);
                    }
                })
                .build();
        balancer = new RoundRobinLoadBalancer(
                new SimpleObjectProvider<>(new ServiceInstanceListSupplier() {
                    @Override
                    public String getServiceId() {
                        return service;
                    }

                    @Override
                    public Flux<List<ServiceInstance>> get() {
                        return Flux.just(instances());
                    }
                }),
                service);
    }

    public static String segment(String name) {
        return UriUtils.encode(name, UTF_8);
    }

    public static String nameOf(ServiceInstance instance) {
        return Addresses.of(instance.getHost(), instance.getPort());
    }

    public List<ServiceInstance> instances() {
        return discovery.getInstances(service);
    }

    public boolean exist() {
        return !instances().isEmpty();
    }

    /** Fails with a {@link NodeFailure} if none answers. */
    public Mono<Reply> askAny(String path) {
        return first(path).map(Map.Entry::getValue);
    }

    public Mono<Reply> ask(ServiceInstance instance, String path) {
        return breakers.computeIfAbsent(nameOf(instance), Breaker::new)
                .guard(call(instance, HttpMethod.GET, path, new byte[0], Target.BRIEF));
    }

    /** For a path whose answer is an array. */
    public Mono<Gathered<JsonNode>> askAll(String path) {
        return Gathered.from(
                instances(), Peers::nameOf, instance -> ask(instance, path).map(Reply::items));
    }

    public Mono<Reply> send(HttpMethod method, String path, byte[] body) {
        return first("/actuator/health/liveness")
                .flatMap(alive -> call(alive.getKey(), method, path, body, Target.PATIENT));
    }

    private Mono<Map.Entry<ServiceInstance, Reply>> first(String path) {
        return Mono.defer(() -> {
            AtomicReference<NodeFailure> failure =
                    new AtomicReference<>(NodeFailure.silence("it has taken over " + Target.BRIEF.toMillis() + " ms"));
            return inTurn().index()
                    .flatMap(each -> ask(each.getT2(), path)
                            .delaySubscription(HEAD_START.multipliedBy(each.getT1()))
                            .map(reply -> Map.entry(each.getT2(), reply))
                            .doOnError(NodeFailure.class, failure::set)
                            .onErrorComplete(NodeFailure.class))
                    .next()
                    .timeout(Target.BRIEF, Mono.empty())
                    .switchIfEmpty(Mono.error(failure::get));
        });
    }

    private Flux<ServiceInstance> inTurn() {
        return balancer.choose().flatMapIterable(chosen -> {
            List<ServiceInstance> all = new ArrayList<>(instances());
            Collections.rotate(all, -Math.max(0, all.indexOf(chosen.getServer())));
            return all;
        });
    }

    private Mono<Reply> call(ServiceInstance instance, HttpMethod method, String path, byte[] body, Duration limit) {
        String port = Objects.requireNonNullElse(instance.getMetadata(), Map.<String, String>of())
                .get("http-port");
        String address = Addresses.of(
                instance.getHost(), port == null ? instance.getPort() + portOffset : Integer.parseInt(port));
        WebClient.RequestBodySpec request =
                client.method(method).uri(URI.create((instance.isSecure() ? "https://" : "http://") + address + path));
        return (body.length == 0 ? request : request.bodyValue(body))
                .exchangeToMono(response -> response.bodyToMono(JsonNode.class)
                        .map(json -> new Reply(response.statusCode().value(), json)))
                .timeout(limit, Mono.error(new IOException("it has taken over " + limit.toMillis() + " ms")))
                .switchIfEmpty(Mono.error(new IOException("its answer is empty")))
                .onErrorMap(e -> NodeFailure.silence(String.valueOf(
                        NestedExceptionUtils.getMostSpecificCause(e).getMessage())))
                .map(Peers::requireAdmitted);
    }

    /** Passed on, the refusal would seem to be of the caller's own sign-in. */
    private static Reply requireAdmitted(Reply reply) {
        if (reply.status() == HttpStatus.UNAUTHORIZED.value() || reply.status() == HttpStatus.FORBIDDEN.value()) {
            throw NodeFailure.because(
                    "it refuses the admin API: " + reply.body().path("detail").asString(""));
        }
        return reply;
    }
}
