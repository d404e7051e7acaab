package io.russet.admin.api;

import io.russet.admin.peers.Missing;
import io.russet.nodeapi.inspect.KeyPage;
import io.russet.nodeapi.link.NodeFailure;
import io.russet.nodeapi.link.Target;
import io.russet.service.api.Problem;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** Makes one page of a walk over the primaries, one after the other. A cursor is that of a node's own walk, with the node's id. */
final class KeyWalk {
    /** No further node is begun after so long, as it might be silent. */
    private static final long BUDGET_NANOS = 300_000_000;

    private final List<Target> nodes;
    private final KeyPage.Search search;
    private final long startNanos = System.nanoTime();
    private final List<KeyPage.Key> keys = new ArrayList<>();
    private final List<Missing> missing = new ArrayList<>();

    /** The keys of a node that is {@code missing} are passed over. */
    @Schema(name = "KeysPage")
    record Page(List<KeyPage.Key> items, @Nullable String cursor, boolean partial, List<Missing> missing) {}

    KeyWalk(List<Target> nodes, KeyPage.Search search) {
        this.nodes = nodes.stream().sorted(Comparator.comparing(Target::name)).toList();
        this.search = search;
    }

    Mono<Page> from(@Nullable String cursor) {
        if (cursor == null) {
            return visit(0, KeyPage.START);
        }
        String[] parts = cursor.split("@", 2);
        int index =
                parts.length == 2 ? nodes.stream().map(Target::name).toList().indexOf(parts[1]) : -1;
        if (index < 0) {
            throw Problem.inField("cursor", "expected that of the page before; after a failover, begin again");
        }
        return visit(index, KeyPage.checkCursor(parts[0]));
    }

    private Mono<Page> visit(int index, String cursor) {
        if (index == nodes.size()) {
            return end(null);
        }
        Target node = nodes.get(index);
        if (keys.size() >= search.limit() || System.nanoTime() - startNanos > BUDGET_NANOS) {
            return end(cursor + "@" + node.name());
        }
        KeyPage.Search rest = search.upTo(search.limit() - keys.size());
        return node.ask(Target.BRIEF, session -> KeyPage.read(node.name(), session, rest, cursor))
                .onErrorResume(NodeFailure.class, e -> {
                    missing.add(Missing.of(node.name(), e));
                    return Mono.just(new KeyPage(List.of(), null));
                })
                .flatMap(page -> {
                    keys.addAll(page.items());
                    return page.cursor() == null
                            ? visit(index + 1, KeyPage.START)
                            : end(page.cursor() + "@" + node.name());
                });
    }

    private Mono<Page> end(@Nullable String cursor) {
        return Mono.just(new Page(keys, cursor, !missing.isEmpty(), missing));
    }
}
