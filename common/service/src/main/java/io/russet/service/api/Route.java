package io.russet.service.api;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import org.springframework.http.HttpMethod;
import org.springframework.http.server.PathContainer;
import org.springframework.web.util.pattern.PathPattern;
import org.springframework.web.util.pattern.PathPatternParser;

/**
 * A request that a service answers, and what it takes.
 *
 * @param permission for the {@link Judge}; a word such as <code>{name}</code> stands for that part of the path
 * @param parameters the query parameters that it knows
 */
public record Route(HttpMethod method, PathPattern path, List<String> permission, List<String> parameters) {
    public static Route get(String path, String... permission) {
        return new Route(HttpMethod.GET, PathPatternParser.defaultInstance.parse(path), List.of(permission), List.of());
    }

    public static Route post(String path, String... permission) {
        return new Route(
                HttpMethod.POST, PathPatternParser.defaultInstance.parse(path), List.of(permission), List.of());
    }

    /** The only kind that takes a body. */
    public static Route put(String path, String... permission) {
        return new Route(HttpMethod.PUT, PathPatternParser.defaultInstance.parse(path), List.of(permission), List.of());
    }

    public Route taking(String... names) {
        return new Route(method, path, permission, List.of(names));
    }

    boolean answers(HttpMethod asked) {
        return method.equals(asked.equals(HttpMethod.HEAD) ? HttpMethod.GET : asked);
    }

    List<String> permissionFor(PathContainer matched) {
        Map<String, String> parts =
                requireNonNull(path.matchAndExtract(matched)).getUriVariables();
        return permission.stream()
                .map(word ->
                        word.startsWith("{") ? requireNonNull(parts.get(word.substring(1, word.length() - 1))) : word)
                .toList();
    }
}
