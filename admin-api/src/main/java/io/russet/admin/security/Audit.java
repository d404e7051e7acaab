package io.russet.admin.security;

import static java.util.Objects.requireNonNull;

import io.russet.nodeapi.link.Shown;
import io.russet.nodeapi.routes.ChangeRoutes;
import io.russet.service.api.Route;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.web.server.ServerWebExchange;
import tools.jackson.databind.json.JsonMapper;

/**
 * The record of every change, download and failed sign-in, whatever came of it. Each is a line of JSON in the service's log, which lasts; the latest
 * are also kept here.
 */
public final class Audit {
    private static final int MAX_KEPT = 1000;
    private static final int MAX_TEXT_CHARS = 2000;
    private static final String DETAIL = Audit.class.getName();

    private final Consumer<String> say;
    private final ArrayDeque<Entry> kept = new ArrayDeque<>();

    /**
     * One request.
     *
     * @param user null for a stranger
     * @param status 0 if the caller hung up before the answer; the change may have been made
     */
    @Schema(name = "AuditEntry")
    public record Entry(
            Instant time,
            @Nullable String user,
            String address,
            String method,
            String path,
            String detail,
            int status) {}

    public Audit(Consumer<String> say) {
        this.say = say;
    }

    public static void describe(ServerWebExchange exchange, String summary) {
        exchange.getAttributes().put(DETAIL, summary);
    }

    /** Newest first. */
    public synchronized List<Entry> latest(int limit) {
        return kept.stream().limit(limit).toList();
    }

    /** What a stranger can repeat without end is left out, as it would push out the rest. */
    void record(ServerWebExchange exchange, Optional<Route> route, int status) {
        ServerHttpRequest request = exchange.getRequest();
        User user = User.of(exchange);
        boolean matters = user == null
                ? exchange.getAttribute(DETAIL) != null
                : route.filter(ChangeRoutes::deservesRecord).isPresent();
        if (matters) {
            String query = request.getURI().getRawQuery();
            add(new Entry(
                    Instant.now(),
                    user == null ? null : cut(user.name()),
                    requireNonNull(request.getRemoteAddress()).getAddress().getHostAddress(),
                    request.getMethod().name(),
                    cut(request.getPath().value() + (query == null ? "" : "?" + query)),
                    cut(exchange.getAttributeOrDefault(DETAIL, "")),
                    status));
        }
    }

    private synchronized void add(Entry entry) {
        if (kept.size() == MAX_KEPT) {
            kept.removeLast();
        }
        kept.addFirst(entry);
        say.accept("audit " + JsonMapper.shared().writeValueAsString(entry));
    }

    private static String cut(String text) {
        return Shown.text(text.length() > MAX_TEXT_CHARS ? text.substring(0, MAX_TEXT_CHARS) + "..." : text);
    }
}
