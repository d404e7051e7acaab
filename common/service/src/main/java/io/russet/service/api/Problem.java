package io.russet.service.api;

import java.util.LinkedHashMap;
import java.util.Map;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;

/** A request that is turned down. The message is a sentence for the caller, and {@link ProblemWriter} sends it. */
public final class Problem extends RuntimeException {
    private final HttpStatus status;
    private final Map<String, String> members = new LinkedHashMap<>();
    private final HttpHeaders headers = new HttpHeaders();

    public Problem(HttpStatus status, String detail) {
        super(detail, null, false, false);
        this.status = status;
    }

    public static Problem inField(String field, String complaint) {
        return new Problem(HttpStatus.BAD_REQUEST, "'" + field + "': " + complaint).with("field", field);
    }

    /** Adds a member for programs to read. */
    public Problem with(String name, String value) {
        members.put(name, value);
        return this;
    }

    public Problem withHeader(String name, String value) {
        headers.add(name, value);
        return this;
    }

    public HttpStatus status() {
        return status;
    }

    Map<String, String> members() {
        return members;
    }

    HttpHeaders headers() {
        return headers;
    }
}
