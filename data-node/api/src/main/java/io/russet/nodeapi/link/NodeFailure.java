package io.russet.nodeapi.link;

import io.russet.service.api.Problem;
import org.springframework.http.HttpStatus;

/** A node has not answered, or has answered with an error. The message is a clause about the node, such as "it does not answer". */
public final class NodeFailure extends RuntimeException {
    private final String error;

    private NodeFailure(String reason, String error) {
        super(reason, null, false, false);
        this.error = error;
    }

    public static NodeFailure silence(String cause) {
        return new NodeFailure("it does not answer: " + cause, "");
    }

    /** An error for an unknown command quotes its arguments, which can hold a password. */
    static NodeFailure refusal(String command, String error) {
        String said = Shown.text(error.split(", with args", 2)[0]);
        return new NodeFailure("it answered " + command + " with " + said, said);
    }

    /** It has answered, but with something that is of no use. */
    public static NodeFailure because(String reason) {
        return new NodeFailure(reason, reason);
    }

    public String reason() {
        return String.valueOf(getMessage());
    }

    public boolean isSilence() {
        return error.isEmpty();
    }

    public boolean says(String text) {
        return error.contains(text);
    }

    /** For a request whose input the node has refused: that, and otherwise itself. */
    public RuntimeException blaming(String field) {
        return error.startsWith("ERR ") && !says("unknown command")
                ? Problem.inField(field, error.substring("ERR ".length()))
                : this;
    }

    public Problem toProblem(String node) {
        HttpStatus status = isSilence() || says("LOADING") || says("BUSY")
                ? HttpStatus.SERVICE_UNAVAILABLE
                : error.startsWith("NOPERM") ? HttpStatus.FORBIDDEN : HttpStatus.CONFLICT;
        return new Problem(status, "This cannot be done on " + node + ", as " + reason())
                .with("code", isSilence() ? "NODE_SILENT" : "NODE_REFUSED");
    }
}
