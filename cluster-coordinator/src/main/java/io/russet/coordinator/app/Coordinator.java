package io.russet.coordinator.app;

import io.russet.coordinator.ledger.RaftLog;
import io.russet.coordinator.model.Shape;
import io.russet.coordinator.nodes.NodeClients;
import io.russet.coordinator.run.Reconciler;
import io.russet.coordinator.run.Scaler;
import io.russet.coordinator.run.Workshop;
import io.russet.coordinator.survey.ListedNodes;
import io.russet.coordinator.survey.StatefulSet;
import io.russet.coordinator.survey.Surveyor;
import io.russet.service.api.ApiDescription;
import io.russet.service.http.HttpSockets;
import io.russet.service.http.ServiceApplication;
import io.russet.service.process.ServiceProcess;
import io.russet.service.settings.ServiceProperties;
import java.io.IOException;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import org.springframework.cloud.client.discovery.DiscoveryClient;
import org.springframework.cloud.client.discovery.simple.SimpleDiscoveryClient;
import org.springframework.cloud.client.discovery.simple.SimpleDiscoveryProperties;

/** A running coordinator. */
public final class Coordinator implements ServiceProcess.Running {
    static final String VERSION =
            Objects.requireNonNullElse(Coordinator.class.getPackage().getImplementationVersion(), "unpackaged");

    private static final int DEFAULT_PORT = 8081;

    final Settings settings;
    final Workshop workshop;
    final Reconciler reconciler;

    private final Runnable stopHttp;

    Coordinator(ServiceProperties properties, Consumer<String> say) throws IOException {
        settings = Settings.from(properties);
        int port = properties.port(DEFAULT_PORT);
        NodeClients clients = new NodeClients(settings.node().access());
        List<DiscoveryClient> sources = new ArrayList<>(List.of(
                new ListedNodes(settings.nodes(), settings.zones(), settings.hosts()),
                new SimpleDiscoveryClient(
                        properties.bind("spring.cloud.discovery.client.simple", SimpleDiscoveryProperties.class))));
        Optional<StatefulSet> pods = settings.kubernetes().pods();
        pods.ifPresent(sources::add);
        if (pods.isEmpty()
                && sources.stream()
                        .allMatch(source ->
                                source.getInstances(ListedNodes.SERVICE).isEmpty())) {
            throw new IllegalArgumentException("russet.nodes: expected the nodes, as host:port,host:port");
        }
        HttpSockets sockets = HttpSockets.bind(List.of(InetAddress.getByName(properties.address())), port);
        Semaphore news = new Semaphore(0);
        RaftLog log = new RaftLog(settings.raftSetup(port), news::release);
        Surveyor surveyor = new Surveyor(sources, clients, () -> log.local().members(), settings.lostAfter());
        workshop = new Workshop(log, surveyor, clients, settings.requestSample(), settings.patience(), say);
        reconciler = new Reconciler(
                workshop,
                new Reconciler.Rules(
                        settings.initialShape(),
                        pods.map(set -> new Scaler(set, Shape.of(settings.shards(), settings.replicasPerShard()), say))
                                .orElse(null),
                        settings.surveyInterval(),
                        settings.lostAfter()),
                news);
        reconciler.start();
        stopHttp = ServiceApplication.start(CoordinatorConfiguration.class, this, ApiDescription.SETTINGS, sockets);
        say.accept("Russet's coordinator " + VERSION + " answers on port " + port + ", and keeps its log in "
                + settings.dataDir());
    }

    /**
     * Returns once it answers. Properties come as in any Spring Boot application: from the arguments, the environment and files.
     *
     * @throws IllegalArgumentException if one is wrong
     */
    public static Coordinator start(List<String> arguments, Consumer<String> say) throws IOException {
        return new Coordinator(ServiceProperties.load(arguments), say);
    }

    @Override
    public boolean check() throws IOException {
        if (!workshop.log().isAlive()) {
            throw new IOException("the Raft log has stopped; the lines above say why");
        }
        return true;
    }

    /** An operation that is running goes on under the next leader. */
    @Override
    public void close() throws IOException {
        stopHttp.run();
        reconciler.close();
        workshop.clients().close();
        workshop.log().close();
    }
}
