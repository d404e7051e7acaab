package io.russet.admin.peers;

import io.russet.nodeapi.link.NodeFailure;
import io.russet.service.api.Problem;
import java.net.URI;
import java.util.List;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;

/** What a Sentinel or coordinator has answered. */
public record Reply(int status, JsonNode body) {
    public boolean isOk() {
        return status / 100 == 2;
    }

    /** The elements of its array. */
    public List<JsonNode> items() {
        return json().valueStream().toList();
    }

    /** Throws a {@link NodeFailure} if it is a refusal. */
    public JsonNode json() {
        if (!isOk()) {
            throw NodeFailure.because(
                    "it answered " + status + ": " + body.path("detail").asString(""));
        }
        return body;
    }

    /** As the admin API's own answer. */
    public static Mono<ResponseEntity<Object>> relay(Mono<Reply> reply, String peer) {
        return reply.map(Reply::relay)
                .onErrorMap(
                        NodeFailure.class,
                        e -> new Problem(HttpStatus.SERVICE_UNAVAILABLE, "This needs " + peer + ", but " + e.reason())
                                .with("code", "PEER_FAILED"));
    }

    private ResponseEntity<Object> relay() {
        ResponseEntity.BodyBuilder answer = ResponseEntity.status(status)
                .contentType(isOk() ? MediaType.APPLICATION_JSON : MediaType.APPLICATION_PROBLEM_JSON);
        if (status == HttpStatus.ACCEPTED.value()) {
            answer.location(URI.create(
                    "/api/v1/operations/" + Peers.segment(body.path("id").asString(""))));
        }
        return answer.body(body);
    }
}
