package io.russet.testkit;

import io.russet.sentinel.Sentinel;
import io.russet.sentinel.view.GroupView;
import io.russet.sentinel.view.Operation;
import io.russet.sentinel.view.Refusal;
import io.russet.server.Node;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A member that watches. */
final class SentinelServer extends Server {
    private static final int ID_BYTES = 20;

    private final String id;
    private volatile @Nullable Sentinel sentinel;

    SentinelServer(Site site, String name) {
        super(site, name);
        byte[] bytes = new byte[ID_BYTES];
        ThreadLocalRandom.current().nextBytes(bytes);
        id = HexFormat.of().formatHex(bytes);
    }

    String id() {
        return id;
    }

    @Override
    Node launch(String file, boolean first) {
        Sentinel started = Sentinel.start(List.of(file));
        sentinel = started;
        return started.node();
    }

    /** Empty if it is down, or does not watch that group. */
    Optional<GroupView> view(String group) {
        return ask(Sentinel::view)
                .flatMap(view -> view.groups().stream()
                        .filter(each -> each.name().equals(group))
                        .findFirst());
    }

    /** Returns once the handover has succeeded. */
    void handOver(String group) {
        try {
            String begun = ask(running -> running.handOver(group))
                    .orElseThrow(() -> new IllegalStateException(this + " has stopped"))
                    .id();
            Waiting.untilClear("the failover", () -> remainderOf(begun));
        } catch (Refusal e) {
            throw new IllegalStateException("Cannot fail over: " + e.getMessage(), e);
        }
    }

    private Optional<String> remainderOf(String operationId) {
        Operation operation = ask(Sentinel::operations).stream()
                .flatMap(List::stream)
                .filter(each -> each.id().equals(operationId))
                .findFirst()
                .orElseThrow(() -> new IllegalStateException(this + " stopped during the failover"));
        return switch (operation.state()) {
            case SUCCEEDED -> Optional.empty();
            case PENDING, RUNNING -> Optional.of(operation.step());
            case FAILED, CANCELLED -> throw new IllegalStateException("The failover failed: " + operation.step());
        };
    }

    /** Empty if it is down, or stops before it answers. */
    private <T> Optional<T> ask(Function<Sentinel, CompletableFuture<T>> question) {
        Sentinel last = sentinel;
        if (last == null || !last.node().isServing()) {
            return Optional.empty();
        }
        CompletableFuture<T> answer = question.apply(last);
        Waiting.forDone(toString(), answer, last.node()::isServing);
        return answer.isDone() ? Optional.of(Waiting.result(toString(), answer)) : Optional.empty();
    }
}
