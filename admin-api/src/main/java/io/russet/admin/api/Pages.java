package io.russet.admin.api;

import io.russet.admin.security.Role;
import io.russet.service.api.Problem;
import io.russet.service.api.Route;
import io.swagger.v3.oas.annotations.Hidden;
import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PropertiesLoaderUtils;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

/** The files of the console and of Swagger UI, from the class path. They hold no data, so anyone may fetch them. */
@Hidden
@RestController
class Pages {
    private static final String CONSOLE = "/console/{*file}";
    private static final String SWAGGER = "/swagger-ui/{file}";
    private static final String SWAGGER_ALIAS = "/swagger-ui.html";

    static final List<Route> ROUTES = Stream.of("/", CONSOLE, SWAGGER, SWAGGER_ALIAS)
            .map(path -> Route.get(path, Role.ANYONE))
            .toList();

    private static final Pattern NAME = Pattern.compile("(/[a-z0-9-]{1,64}){1,3}\\.(html|css|js|svg)");
    private static final Map<String, String> TYPES =
            Map.of("html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");
    private static final Set<String> OF_SWAGGER = Set.of("swagger-ui.css", "swagger-ui-bundle.js");

    private final String swagger;

    Pages() throws IOException {
        swagger = "META-INF/resources/webjars/swagger-ui/"
                + PropertiesLoaderUtils.loadAllProperties("META-INF/maven/org.webjars/swagger-ui/pom.properties")
                        .getProperty("version");
    }

    @GetMapping("/")
    ResponseEntity<Resource> index() {
        return file("console", "/index.html");
    }

    @GetMapping(CONSOLE)
    ResponseEntity<Resource> console(@PathVariable String file) {
        return file("console", file);
    }

    @GetMapping(SWAGGER)
    ResponseEntity<Resource> swagger(@PathVariable String file) {
        return file(OF_SWAGGER.contains(file) ? swagger : "swagger", "/" + file);
    }

    @GetMapping(SWAGGER_ALIAS)
    ResponseEntity<Void> swaggerAlias() {
        return ResponseEntity.status(HttpStatus.FOUND)
                .location(URI.create("swagger-ui/index.html"))
                .build();
    }

    private static ResponseEntity<Resource> file(String directory, String name) {
        Matcher parts = NAME.matcher(name);
        Resource resource = parts.matches() ? new ClassPathResource(directory + name) : null;
        if (resource == null || !resource.exists()) {
            throw new Problem(HttpStatus.NOT_FOUND, "There is no such file");
        }
        return ResponseEntity.ok()
                .header(HttpHeaders.CONTENT_TYPE, TYPES.get(parts.group(2)) + ";charset=UTF-8")
                .body(resource);
    }
}
