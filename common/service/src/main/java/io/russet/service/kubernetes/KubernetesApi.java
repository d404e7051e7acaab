package io.russet.service.kubernetes;

import io.russet.protocol.client.Addresses;
import io.russet.service.settings.NodeAccess;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.springframework.core.NestedExceptionUtils;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * Kubernetes' API, as a pod sees it: with its service account, in its own namespace. Calls block. A client library would bring tens of
 * megabytes into services that make six kinds of call.
 */
public final class KubernetesApi {
    /** Replaces the address that Kubernetes gives every pod, for a proxy. */
    private static final String URL_VARIABLE = "RUSSET_KUBERNETES_URL";

    private static final Path ACCOUNT = Path.of("/var/run/secrets/kubernetes.io/serviceaccount");
    private static final Duration TIMEOUT = Duration.ofSeconds(5);
    private static final int MAX_REASON_CHARS = 300;

    private final String url;
    private final Path account;
    private final String namespace;
    private final HttpClient client;

    /** The API has answered, and not with success. */
    public static final class Refused extends IOException {
        private final int status;

        Refused(int status, String message) {
            super(message);
            this.status = status;
        }

        /** There is no such object, or no permission for it. */
        public boolean isOutOfReach() {
            return status == HttpURLConnection.HTTP_NOT_FOUND || status == HttpURLConnection.HTTP_FORBIDDEN;
        }

        /** It exists already, or has changed since it was read. */
        public boolean isConflict() {
            return status == HttpURLConnection.HTTP_CONFLICT;
        }
    }

    /** The directory holds {@code token}, {@code namespace} and, for HTTPS, {@code ca.crt}. */
    public KubernetesApi(String url, Path account) throws IOException {
        this.url = url;
        this.account = account;
        namespace = read("namespace");
        HttpClient.Builder builder =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(TIMEOUT);
        if (url.startsWith("https:")) {
            builder.sslContext(new NodeAccess("", "", read("ca.crt"), null, null).tls());
        }
        client = builder.build();
    }

    public static KubernetesApi ofThisPod() throws IOException {
        Map<String, String> environment = System.getenv();
        String host = environment.getOrDefault("KUBERNETES_SERVICE_HOST", "");
        String url = environment.getOrDefault(URL_VARIABLE, "");
        if (!url.isEmpty()) {
            return new KubernetesApi(url, ACCOUNT);
        } else if (host.isEmpty()) {
            throw new IOException("this is no Kubernetes pod: KUBERNETES_SERVICE_HOST is not set");
        }
        int port = Integer.parseInt(environment.getOrDefault("KUBERNETES_SERVICE_PORT", "443"));
        return new KubernetesApi("https://" + Addresses.of(host, port), ACCOUNT);
    }

    /** Whether an object or a label's value may be called so. Such a name needs no escaping in a path. */
    public static boolean isName(String name) {
        return name.matches("[a-z0-9]([-.a-z0-9]{0,251}[a-z0-9])?");
    }

    public String namespace() {
        return namespace;
    }

    /** The version is such as {@code v1} or {@code apps/v1}, and the path such as {@code pods/NAME}. */
    public JsonNode get(String version, String path) throws IOException {
        return call(request(version, path).GET());
    }

    /** A merge patch, in which null removes a field. */
    public void patch(String version, String path, Map<String, ?> patch) throws IOException {
        call(request(version, path)
                .header("Content-Type", "application/merge-patch+json")
                .method("PATCH", json(patch)));
    }

    public void create(String version, String path, Map<String, ?> object) throws IOException {
        call(request(version, path).header("Content-Type", "application/json").POST(json(object)));
    }

    /** The token is read each time, as Kubernetes renews it. */
    private HttpRequest.Builder request(String version, String path) throws IOException {
        String root = version.contains("/") ? "/apis/" : "/api/";
        return HttpRequest.newBuilder(URI.create(url + root + version + "/namespaces/" + namespace + "/" + path))
                .header("Authorization", "Bearer " + read("token"))
                .header("Accept", "application/json")
                .timeout(TIMEOUT);
    }

    private JsonNode call(HttpRequest.Builder builder) throws IOException {
        HttpRequest request = builder.build();
        String what = request.method() + " " + request.uri().getPath();
        CompletableFuture<HttpResponse<String>> answer =
                client.sendAsync(request, HttpResponse.BodyHandlers.ofString());
        try {
            // The request's own timeout ends with the headers.
            HttpResponse<String> response = answer.get(2 * TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
            if (response.statusCode() / 100 != 2) {
                throw new Refused(
                        response.statusCode(),
                        "Kubernetes answered " + what + " with " + response.statusCode() + reasonIn(response.body()));
            }
            return JsonMapper.shared().readTree(response.body());
        } catch (ExecutionException | TimeoutException | JacksonException e) {
            throw new IOException(
                    "Kubernetes did not answer " + what + ": " + NestedExceptionUtils.getMostSpecificCause(e), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException(what + " was interrupted");
        } finally {
            answer.cancel(true);
        }
    }

    private static String reasonIn(String body) {
        try {
            String reason = JsonMapper.shared().readTree(body).path("message").asString("");
            return reason.isEmpty() ? "" : ": " + reason.substring(0, Math.min(reason.length(), MAX_REASON_CHARS));
        } catch (JacksonException e) {
            return "";
        }
    }

    private static HttpRequest.BodyPublisher json(Map<String, ?> value) {
        return HttpRequest.BodyPublishers.ofString(JsonMapper.shared().writeValueAsString(value));
    }

    private String read(String name) throws IOException {
        try {
            return Files.readString(account.resolve(name)).strip();
        } catch (NoSuchFileException e) {
            throw new IOException(
                    account.resolve(name) + " is missing: the pod needs its service account's token mounted", e);
        }
    }
}
