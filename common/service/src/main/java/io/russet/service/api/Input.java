package io.russet.service.api;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferLimitException;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.http.HttpMethod;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.util.StringUtils;
import reactor.core.publisher.Mono;
import tools.jackson.core.JacksonException;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Checks what a request brings. Nothing is passed over: a misspelt {@code dryRun} must not start the real thing. */
public final class Input {
    private static final int MAX_BODY_BYTES = 64;
    private static final Pattern EMPTY_BODY = Pattern.compile("\\s*(\\{\\s*}\\s*)?");

    private Input() {}

    /** False if it is absent. */
    public static boolean flag(String field, @Nullable String text) {
        if (text == null || text.equalsIgnoreCase("false")) {
            return false;
        }
        if (text.equalsIgnoreCase("true")) {
            return true;
        }
        throw Problem.inField(field, "expected true or false");
    }

    public static long number(String field, String text, long least, long most) {
        Problem refusal = Problem.inField(field, "expected a whole number from " + least + " to " + most);
        try {
            long number = Long.parseLong(text);
            if (number < least || number > most) {
                throw refusal;
            }
            return number;
        } catch (NumberFormatException e) {
            throw refusal;
        }
    }

    /** In any letter case. */
    public static <E extends Enum<E>> E choice(String field, String text, E[] choices) {
        return Arrays.stream(choices)
                .filter(choice -> choice.name().equalsIgnoreCase(text))
                .findFirst()
                .orElseThrow(() -> Problem.inField(
                        field, "expected one of " + Arrays.toString(choices).toLowerCase(Locale.ROOT)));
    }

    /** A body that is a JSON object like the example. */
    public static JsonNode object(byte[] body, String example) {
        JsonNode json;
        try {
            json = JsonMapper.shared()
                    .reader()
                    .with(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                    .readTree(body);
        } catch (JacksonException e) {
            throw Problem.inField("body", "expected JSON: " + e.getOriginalMessage());
        }
        if (!json.isObject()) {
            throw Problem.inField("body", "expected an object such as " + example);
        }
        return json;
    }

    /** Empty if there is none. */
    public static Mono<byte[]> body(ServerHttpRequest request, int maxBytes) {
        return DataBufferUtils.join(request.getBody(), maxBytes)
                .onErrorMap(
                        DataBufferLimitException.class,
                        tooLong -> Problem.inField("body", "expected at most " + maxBytes + " bytes"))
                .map(buffer -> {
                    byte[] bytes = new byte[buffer.readableByteCount()];
                    DataBufferUtils.release(buffer.read(bytes));
                    return bytes;
                })
                .defaultIfEmpty(new byte[0]);
    }

    /** Refuses any other query parameter, one that is repeated or has no value, and except in a PUT a body other than <code>{}</code>. */
    public static Mono<Void> refuseUnknown(ServerHttpRequest request, Route route) {
        List<String> known = route.parameters();
        request.getQueryParams().forEach((name, values) -> {
            if (!known.contains(name)) {
                throw Problem.inField(
                        name,
                        "this route takes " + (known.isEmpty() ? "no parameters" : "only " + String.join(", ", known)));
            }
            if (values.size() != 1 || !StringUtils.hasLength(values.get(0))) {
                throw Problem.inField(name, "expected one value");
            }
        });
        if (route.method().equals(HttpMethod.PUT)) {
            return Mono.empty();
        }
        Problem refusal = Problem.inField("body", "this route takes none; parameters go in the address");
        return DataBufferUtils.join(request.getBody(), MAX_BODY_BYTES)
                .onErrorMap(DataBufferLimitException.class, tooLong -> refusal)
                .flatMap(body -> isEmpty(body) ? Mono.empty() : Mono.error(refusal));
    }

    private static boolean isEmpty(DataBuffer body) {
        String text = body.toString(ISO_8859_1);
        DataBufferUtils.release(body);
        return EMPTY_BODY.matcher(text).matches();
    }
}
