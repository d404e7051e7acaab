package io.russet.service.api;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatus;
import org.springframework.http.server.PathContainer;
import org.springframework.http.server.reactive.ServerHttpRequest;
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
        return of(HttpMethod.GET, path, permission);
    }

    public static Route post(String path, String... permission) {
        return of(HttpMethod.POST, path, permission);
    }

    /** The only kind that takes a body. */
    public static Route put(String path, String... permission) {
        return of(HttpMethod.PUT, path, permission);
    }

    public static Route delete(String path, String... permission) {
        return of(HttpMethod.DELETE, path, permission);
    }

    private static Route of(HttpMethod method, String path, String... permission) {
        return new Route(method, PathPatternParser.defaultInstance.parse(path), List.of(permission), List.of());
    }

    public Route taking(String... names) {
        return new Route(method, path, permission, List.of(names));
    }

    public Route needing(String... words) {
        return new Route(method, path, List.of(words), parameters);
    }

    public boolean answers(ServerHttpRequest request) {
        HttpMethod asked = request.getMethod();
        return method.equals(asked.equals(HttpMethod.HEAD) ? HttpMethod.GET : asked) && path.matches(request.getPath());
    }

    public static Optional<Route> find(List<Route> routes, ServerHttpRequest request) {
        return routes.stream().filter(route -> route.answers(request)).findFirst();
    }

    /** The answer to a request that is none of the routes. */
    public static Problem missing(List<Route> routes, ServerHttpRequest request) {
        String methods = routes.stream()
                .filter(route -> route.path.matches(request.getPath()))
                .map(route -> route.method.name())
                .collect(Collectors.joining(", "));
        return methods.isEmpty()
                ? new Problem(HttpStatus.NOT_FOUND, "There is no such route; /v3/api-docs lists them")
                : new Problem(HttpStatus.METHOD_NOT_ALLOWED, "This route takes only " + methods)
                        .withHeader(HttpHeaders.ALLOW, methods);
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
