package io.russet.coordinator.nodes;

import io.github.resilience4j.circuitbreaker.CircuitBreaker;
import io.github.resilience4j.circuitbreaker.CircuitBreakerConfig;
import io.github.resilience4j.retry.Retry;
import io.github.resilience4j.retry.RetryConfig;
import io.netty.util.NetUtil;
import io.russet.coordinator.model.Node;
import io.russet.coordinator.model.Refusal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.Function;

/** A client for each address. Any thread may use it. */
public final class NodeClients implements AutoCloseable {
    private static final CircuitBreakerConfig BREAKER = CircuitBreakerConfig.custom()
            .slidingWindowSize(4)
            .minimumNumberOfCalls(4)
            .failureRateThreshold(100)
            .waitDurationInOpenState(Duration.ofSeconds(2))
            .permittedNumberOfCallsInHalfOpenState(1)
            .ignoreExceptions(Refusal.class)
            .build();

    /** Not after a timeout, which would only double the wait. */
    private static final RetryConfig RETRY = RetryConfig.custom()
            .maxAttempts(2)
            .waitDuration(Duration.ofMillis(20))
            .retryExceptions(IOException.class, UncheckedIOException.class)
            .build();

    final Access access;
    final Consumer<Greeter> greeting;
    final LongAdder calls;
    final LongAdder failures;
    final ExecutorService threads = Executors.newCachedThreadPool(task -> {
        Thread thread = new Thread(task, "russet-node-call");
        thread.setDaemon(true);
        return thread;
    });

    private final Map<String, NodeClient> clients = new ConcurrentHashMap<>();

    /** For those that only look. */
    public NodeClients(Access access) {
        this(access, node -> {}, new LongAdder(), new LongAdder());
    }

    private NodeClients(Access access, Consumer<Greeter> greeting, LongAdder calls, LongAdder failures) {
        this.access = access;
        this.greeting = greeting;
        this.calls = calls;
        this.failures = failures;
    }

    /** Another set of connections, each of which passes the fence first. Their calls are counted here. */
    public NodeClients behind(Fence fence) {
        return new NodeClients(access, fence::pass, calls, failures);
    }

    /** Another set of connections, for long calls that are to hold up no others. */
    public NodeClients apart() {
        return new NodeClients(access, greeting, calls, failures);
    }

    public NodeClient of(String address) {
        return clients.computeIfAbsent(
                address,
                unused -> new NodeClient(address, this, CircuitBreaker.of(address, BREAKER), Retry.of(address, RETRY)));
    }

    public NodeClient of(Node node) {
        return of(node.place().address());
    }

    public Access access() {
        return access;
    }

    /** Does the work for all at once, so that it takes as long as for the slowest. */
    public <K, T> List<T> forEach(Collection<K> subjects, Function<K, T> work) {
        List<CompletableFuture<T>> results = subjects.stream()
                .map(subject -> CompletableFuture.supplyAsync(() -> work.apply(subject), threads))
                .toList();
        try {
            return results.stream().map(CompletableFuture::join).toList();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    /** The name's IPv4 addresses, or without any its IPv6 ones. None if it has not been resolved in time. */
    public List<String> resolve(String host) {
        try {
            List<String> all = Arrays.stream(threads.submit(() -> InetAddress.getAllByName(host))
                            .get(access.timeout().toNanos(), TimeUnit.NANOSECONDS))
                    .map(NetUtil::toAddressString)
                    .sorted()
                    .toList();
            List<String> ipv4 = all.stream().filter(ip -> !ip.contains(":")).toList();
            return ipv4.isEmpty() ? all : ipv4;
        } catch (ExecutionException | TimeoutException e) {
            return List.of();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return List.of();
        }
    }

    /** Lets go of all others. */
    public void retain(Set<String> addresses) {
        clients.values().stream()
                .filter(client -> !addresses.contains(client.address()))
                .forEach(NodeClient::disconnect);
        clients.keySet().retainAll(addresses);
    }

    public long calls() {
        return calls.sum();
    }

    public long failures() {
        return failures.sum();
    }

    public long openBreakers() {
        return clients.values().stream().filter(NodeClient::isShunned).count();
    }

    @Override
    public void close() {
        retain(Set.of());
        threads.shutdownNow();
    }
}
