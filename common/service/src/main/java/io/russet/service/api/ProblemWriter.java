package io.russet.service.api;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.web.ErrorResponse;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebExceptionHandler;
import org.springframework.web.util.DisconnectedClientHelper;
import reactor.core.publisher.Mono;
import tools.jackson.databind.json.JsonMapper;

/** Answers every failed request with an RFC 9457 problem. A defect goes to the log, and the caller learns nothing of it. */
@Order(Ordered.HIGHEST_PRECEDENCE)
public final class ProblemWriter implements WebExceptionHandler {
    private final BiConsumer<String, Throwable> defects;

    public ProblemWriter(BiConsumer<String, Throwable> defects) {
        this.defects = defects;
    }

    @Override
    public Mono<Void> handle(ServerWebExchange exchange, Throwable error) {
        ServerHttpResponse response = exchange.getResponse();
        if (response.isCommitted() || DisconnectedClientHelper.isClientDisconnectedException(error)) {
            return Mono.error(error);
        }
        String path = exchange.getRequest().getPath().value();
        Problem problem = explain(error, path);
        Map<String, Object> body = new LinkedHashMap<>();
        body.put("type", "about:blank");
        body.put("title", problem.status().getReasonPhrase());
        body.put("status", problem.status().value());
        body.put("detail", problem.getMessage());
        body.put("instance", path);
        body.putAll(problem.members());
        response.setStatusCode(problem.status());
        response.getHeaders().addAll(problem.headers());
        response.getHeaders().setContentType(MediaType.APPLICATION_PROBLEM_JSON);
        return response.writeWith(
                Mono.just(response.bufferFactory().wrap(JsonMapper.shared().writeValueAsBytes(body))));
    }

    private Problem explain(Throwable error, String path) {
        if (error instanceof Problem problem) {
            return problem;
        }
        if (error instanceof ErrorResponse refusal
                && refusal.getStatusCode() instanceof HttpStatus status
                && status.is4xxClientError()) {
            Problem problem = new Problem(
                    status, Objects.requireNonNullElse(refusal.getBody().getDetail(), status.getReasonPhrase()));
            problem.headers().addAll(refusal.getHeaders());
            return problem;
        }
        defects.accept("Failed to answer a request for " + path, error);
        return new Problem(HttpStatus.INTERNAL_SERVER_ERROR, "The request failed; the service's log says why");
    }
}
