package io.russet.systemtests.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.russet.systemtests.process.FreePorts;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.awaitility.core.ThrowingRunnable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Headless Chromium, driven by the WebDriver protocol. It can reach nothing but loopback. */
final class Browser implements AutoCloseable {
    static final String TAB = "\uE004";
    static final String ENTER = "\uE007";
    static final String ESCAPE = "\uE00C";
    static final String LEFT = "\uE012";

    private static final Duration PATIENCE = Duration.ofSeconds(40);
    private static final int MAX_TABS = 60;
    private static final List<String> FLAGS = List.of(
            "--headless",
            // Its sandbox cannot start as root, or in most containers.
            "--no-sandbox",
            "--disable-gpu",
            "--disable-dev-shm-usage",
            "--disable-background-networking",
            "--disable-component-update",
            "--no-proxy-server",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
            // Light, whatever the desktop prefers.
            "--blink-settings=preferredColorScheme=1",
            "--window-size=1400,1100");

    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final Process driver;
    private String base;

    Browser(Path chromium, Path chromedriver) throws IOException {
        int port = FreePorts.next();
        base = "http://127.0.0.1:" + port;
        driver = new ProcessBuilder(chromedriver.toString(), "--port=" + port)
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        Map<String, Object> wishes = Map.of(
                "goog:chromeOptions", Map.of("binary", chromium.toString(), "args", FLAGS),
                "goog:loggingPrefs", Map.of("browser", "WARNING"));
        try {
            await().atMost(PATIENCE)
                    .ignoreExceptions()
                    .until(() -> send("GET", "/status", Map.of()).path("ready").asBoolean());
            JsonNode session = post("/session", Map.of("capabilities", Map.of("alwaysMatch", wishes)));
            base += "/session/" + session.path("sessionId").asString();
        } catch (RuntimeException | AssertionError e) {
            stopProcesses();
            throw e;
        }
    }

    /** Repeats the check until it passes. */
    static void eventually(ThrowingRunnable check) {
        await().pollInSameThread()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(100))
                .atMost(PATIENCE)
                .untilAsserted(check);
    }

    void open(String url) {
        post("/url", Map.of("url", url));
    }

    void reload() {
        post("/refresh", Map.of());
    }

    JsonNode script(String body, Object... arguments) {
        return post("/execute/sync", Map.of("script", body, "args", List.of(arguments)));
    }

    /** Of each element that matches now, as it is rendered, with white space collapsed. */
    List<String> texts(String selector) {
        return script(
                        "return [...document.querySelectorAll(arguments[0])].map(e => e.innerText ?? e.textContent)",
                        selector)
                .valueStream()
                .map(text -> text.asString().replaceAll("\\s+", " ").strip())
                .toList();
    }

    /** Waits until an element that matches holds all these texts. */
    void sees(String selector, String... parts) {
        eventually(() -> assertThat(texts(selector))
                .as(selector)
                .anySatisfy(text -> assertThat(text).contains(parts)));
    }

    /** Clicks the first element that matches and holds the text, once it is there and enabled. */
    void click(String selector, String text) {
        eventually(() -> post(find(selector, text) + "/click", Map.of()));
    }

    /** Replaces what the field of that name holds. */
    void fill(String name, String keys) {
        eventually(() -> post(find("[name=" + name + "]", "") + "/clear", Map.of()));
        post(find("[name=" + name + "]", "") + "/value", Map.of("text", keys));
    }

    /** Into whatever has the focus. */
    void press(String keys) {
        List<Map<String, String>> strokes = new ArrayList<>();
        keys.codePoints().mapToObj(Character::toString).forEach(key -> {
            strokes.add(Map.of("type", "keyDown", "value", key));
            strokes.add(Map.of("type", "keyUp", "value", key));
        });
        post("/actions", Map.of("actions", List.of(Map.of("type", "key", "id", "keyboard", "actions", strokes))));
    }

    /** Presses Tab until the focus is on something with this name. */
    void tabTo(String name) {
        for (int tabs = 0; tabs < MAX_TABS && !focus().startsWith(name); tabs++) {
            press(TAB);
        }
        assertThat(focus()).startsWith(name);
    }

    /** The label or text of what has the focus. */
    String focus() {
        return script("const e = document.activeElement; return e.ariaLabel ?? (e.labels?.[0] ?? e).innerText")
                .asString();
    }

    /** The warnings and errors since the last call. */
    List<JsonNode> log() {
        return post("/se/log", Map.of("type", "browser")).valueStream().toList();
    }

    @Override
    public void close() {
        try {
            send("DELETE", "", Map.of());
        } finally {
            stopProcesses();
        }
    }

    private void stopProcesses() {
        driver.descendants().forEach(ProcessHandle::destroy);
        driver.destroy();
    }

    private String find(String selector, String text) {
        JsonNode found = script(
                "return [...document.querySelectorAll(arguments[0])]"
                        + ".find(e => !e.matches(':disabled') && e.textContent.includes(arguments[1]))",
                selector,
                text);
        assertThat(found.isObject()).as("%s with '%s'", selector, text).isTrue();
        return "/element/" + found.iterator().next().asString();
    }

    private JsonNode post(String path, Map<String, ?> body) {
        return send("POST", path, body);
    }

    private JsonNode send(String method, String path, Map<String, ?> body) {
        HttpRequest request = HttpRequest.newBuilder(URI.create(base + path))
                .timeout(PATIENCE)
                .method(
                        method,
                        method.equals("POST")
                                ? HttpRequest.BodyPublishers.ofString(
                                        JsonMapper.shared().writeValueAsString(body))
                                : HttpRequest.BodyPublishers.noBody())
                .build();
        try {
            HttpResponse<String> response = http.send(request, HttpResponse.BodyHandlers.ofString());
            JsonNode value = JsonMapper.shared().readTree(response.body()).path("value");
            assertThat(response.statusCode())
                    .as("%s: %s", path, value.path("message"))
                    .isEqualTo(200);
            return value;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }
}
