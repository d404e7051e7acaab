package io.russet.installtests.kubernetes;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.rbac.Role;
import io.fabric8.kubernetes.api.model.rbac.RoleBinding;
import io.fabric8.kubernetes.client.Config;
import io.fabric8.kubernetes.client.ConfigBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import io.fabric8.kubernetes.client.server.mock.KubernetesCrudDispatcher;
import io.fabric8.kubernetes.client.server.mock.KubernetesMockServer;
import io.fabric8.mockwebserver.Context;
import io.fabric8.mockwebserver.MockWebServer;
import io.fabric8.mockwebserver.http.MockResponse;
import io.fabric8.mockwebserver.http.RecordedRequest;
import io.russet.installtests.chart.Chart;
import java.net.InetAddress;
import java.net.URLDecoder;
import java.net.UnknownHostException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * fabric8's mock of the Kubernetes API, with two things that it lacks: the scale subresource, and RBAC. A pod's token is the name of its
 * service account, and it may do what the Roles that are bound to that allow.
 */
final class ApiServer implements AutoCloseable {
    private static final Pattern CALL = Pattern.compile(
            "/apis?/(?:([^/]+)/)?v1/namespaces/" + Chart.NAMESPACE + "/([a-z]+)(?:/([^/?]+))?(/scale)?(?:\\?.*)?");

    final KubernetesClient client;

    /** Calls of pods that no Role allowed. */
    final List<String> refused = new CopyOnWriteArrayList<>();

    private final KubernetesMockServer server;
    private final String host;
    private volatile List<HasMetadata> grants = List.of();

    ApiServer(String host) throws UnknownHostException {
        this.host = host;
        Logger.getLogger("").setLevel(Level.WARNING);
        server = new KubernetesMockServer(new Context(), new MockWebServer(), new HashMap<>(), new Guarded(), false);
        server.init(InetAddress.getByName(host), 0);
        client = new KubernetesClientBuilder()
                .withConfig(new ConfigBuilder(Config.empty())
                        .withMasterUrl(url())
                        .withNamespace(Chart.NAMESPACE)
                        .build())
                .build();
    }

    String url() {
        return "http://" + host + ":" + server.getPort();
    }

    /** Makes the Roles and RoleBindings among these the only ones. */
    void grant(List<HasMetadata> objects) {
        grants = objects;
    }

    @Override
    public void close() {
        client.close();
        server.destroy();
    }

    private boolean allows(String account, String method, Matcher call) {
        String name = call.group(3);
        String verb = Map.of("GET", name == null ? "list" : "get", "PATCH", "patch", "POST", "create")
                .getOrDefault(method, method);
        String resource = call.group(2) + Objects.toString(call.group(4), "");
        List<String> roles = Chart.ofKind(grants, RoleBinding.class).stream()
                .filter(binding -> binding.getSubjects().stream()
                        .anyMatch(subject -> subject.getName().equals(account)))
                .map(binding -> binding.getRoleRef().getName())
                .toList();
        return Chart.ofKind(grants, Role.class).stream()
                .filter(role -> roles.contains(role.getMetadata().getName()))
                .flatMap(role -> role.getRules().stream())
                .anyMatch(rule -> rule.getApiGroups().contains(Objects.toString(call.group(1), ""))
                        && rule.getResources().contains(resource)
                        && rule.getVerbs().contains(verb)
                        && (rule.getResourceNames().isEmpty()
                                || rule.getResourceNames().contains(name)));
    }

    private final class Guarded extends KubernetesCrudDispatcher {
        @Override
        public MockResponse dispatch(RecordedRequest request) {
            String token = request.getHeader("Authorization");
            if (token == null) {
                return super.dispatch(request);
            }
            Matcher call = CALL.matcher(request.getPath());
            if (!call.matches() || !allows(token.replace("Bearer ", ""), request.getMethod(), call)) {
                refused.add(request.getMethod() + " " + request.getPath());
                return new MockResponse().setResponseCode(403).setBody("{\"message\":\"forbidden\"}");
            }
            // A Scale has spec.replicas where its StatefulSet has.
            String path = URLDecoder.decode(request.getPath(), UTF_8).replaceFirst("/scale$", "");
            return super.dispatch(new RecordedRequest(
                    request.getHttpVersion(), request.method(), path, request.getHeaders(), request.getBody()));
        }
    }
}
