package io.russet.sentinel.app;

import io.russet.app.NodeService;
import io.russet.protocol.config.ConfigException;
import io.russet.sentinel.Sentinel;
import io.russet.sentinel.app.http.SentinelApplication;
import io.russet.sentinel.app.kubernetes.PrimaryLabel;
import io.russet.sentinel.view.GroupView;
import io.russet.sentinel.view.SentinelView;
import io.russet.server.Node;
import io.russet.server.config.Config;
import io.russet.server.config.SupervisionDirectives;
import io.russet.service.http.HttpSockets;
import io.russet.service.kubernetes.KubernetesApi;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** A Sentinel, in the form that a node's process runs. */
record SentinelService(Sentinel sentinel, Optional<PrimaryLabel> label) implements NodeService {
    static SentinelService start(List<String> arguments) {
        Sentinel sentinel = Sentinel.start(arguments);
        String name = sentinel.config().get(SupervisionDirectives.SENTINEL_POD_LABEL);
        if (name.isEmpty()) {
            return new SentinelService(sentinel, Optional.empty());
        }
        try {
            PrimaryLabel label = new PrimaryLabel(
                    KubernetesApi.ofThisPod(),
                    name,
                    () -> actionable(sentinel.view().join()),
                    sentinel.node().log()::notice);
            label.start();
            return new SentinelService(sentinel, Optional.of(label));
        } catch (IOException e) {
            sentinel.close();
            throw new ConfigException("sentinel-pod-label: " + e.getMessage(), e);
        }
    }

    /** One that has stood still may have missed a failover. */
    private static List<GroupView> actionable(SentinelView view) {
        return view.tilted() ? List.of() : view.groups();
    }

    @Override
    public Node node() {
        return sentinel.node();
    }

    @Override
    public Config config() {
        return sentinel.config();
    }

    @Override
    public Runnable serveHttp(HttpSockets sockets) {
        return SentinelApplication.start(sentinel, sockets);
    }

    @Override
    public void close() {
        label.ifPresent(PrimaryLabel::close);
        sentinel.close();
    }
}
