package io.russet.admin.app;

import io.netty.handler.ssl.SslContext;
import io.russet.admin.api.Deployment;
import io.russet.admin.peers.Listed;
import io.russet.admin.peers.Peers;
import io.russet.admin.peers.Services;
import io.russet.admin.survey.Roster;
import io.russet.admin.watch.Events;
import io.russet.admin.watch.Samples;
import io.russet.admin.watch.Watcher;
import io.russet.nodeapi.link.Callers;
import io.russet.nodeapi.link.Credentials;
import io.russet.nodeapi.routes.Desk;
import io.russet.protocol.client.Addresses;
import io.russet.service.api.ApiDescription;
import io.russet.service.http.HttpSockets;
import io.russet.service.http.ServiceApplication;
import io.russet.service.process.ServiceProcess;
import io.russet.service.settings.NodeAccess;
import io.russet.service.settings.ServiceProperties;
import java.io.IOException;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.springframework.cloud.client.discovery.DiscoveryClient;
import org.springframework.cloud.client.discovery.composite.CompositeDiscoveryClient;
import org.springframework.cloud.client.discovery.simple.SimpleDiscoveryClient;
import org.springframework.cloud.client.discovery.simple.SimpleDiscoveryProperties;

/** A running admin API. */
public final class Admin implements ServiceProcess.Running {
    static final String VERSION =
            Objects.requireNonNullElse(Admin.class.getPackage().getImplementationVersion(), "unpackaged");

    private static final int DEFAULT_PORT = 8080;
    private static final int SENTINEL_HTTP_OFFSET = 2000;

    final Settings settings;
    final int port;
    final Consumer<String> say;
    final Callers callers = new Callers("russet-call", 4 * Roster.MAX_NODES);
    final Events events = new Events();
    final Samples samples = new Samples();
    final Services services;
    final Roster roster;

    private final Watcher watcher;
    private final Optional<ProcessHandle> companion;
    private final Runnable stopHttp;

    Admin(ServiceProperties properties, Consumer<String> say) throws IOException {
        this.say = say;
        settings = Settings.from(properties);
        port = properties.port(DEFAULT_PORT);
        companion = settings.stopWith() == 0 ? Optional.empty() : ProcessHandle.of(settings.stopWith());
        DiscoveryClient discovery = discovery(properties);
        services = new Services(
                new Peers(
                        Listed.SENTINELS,
                        discovery,
                        SENTINEL_HTTP_OFFSET,
                        or(settings.sentinel().user(), "default"),
                        settings.sentinel().password()),
                new Peers(
                        Listed.COORDINATORS,
                        discovery,
                        0,
                        or(settings.coordinator().user(), Settings.ADMIN),
                        or(settings.coordinator().password(), settings.adminPassword())));
        if (discovery.getInstances(Listed.NODES).isEmpty()
                && !services.sentinels().exist()) {
            throw new IllegalArgumentException("russet.nodes: expected at least one node, as host:port");
        }
        NodeAccess access = settings.node();
        roster = new Roster(discovery, services.sentinels(), callers, Credentials.of(access));
        SslContext tls = settings.tls().context();
        InetAddress address = InetAddress.getByName(properties.address());
        HttpSockets sockets = HttpSockets.bind(List.of(address), port).securedBy(tls);
        watcher = new Watcher(roster, services.sentinels(), services.coordinators(), events, samples);
        watcher.start(settings.surveyInterval(), say);
        watcher.firstSurvey().join();
        Map<String, Object> spring = new HashMap<>(ApiDescription.SETTINGS);
        spring.put(Desk.PATH_PROPERTY, Deployment.NODE_PATH);
        stopHttp = ServiceApplication.start(AdminConfiguration.class, this, spring, sockets);
        say.accept("Russet's admin API " + VERSION + " answers on " + (tls == null ? "http://" : "https://")
                + Addresses.of(address.getHostAddress(), port));
        if (tls == null && !address.isLoopbackAddress()) {
            say.accept(
                    "Passwords and values cross the network in the clear, unless a proxy adds TLS; see russet.tls.cert-file");
        }
    }

    /**
     * Returns once it answers.
     *
     * @throws IllegalArgumentException if a property is wrong
     */
    public static Admin start(List<String> arguments, Consumer<String> say) throws IOException {
        return new Admin(ServiceProperties.load(arguments), say);
    }

    @Override
    public boolean check() {
        return settings.stopWith() == 0
                || companion.filter(ProcessHandle::isAlive).isPresent();
    }

    @Override
    public void close() {
        stopHttp.run();
        watcher.close();
        roster.close();
        callers.close();
    }

    private DiscoveryClient discovery(ServiceProperties properties) {
        return new CompositeDiscoveryClient(new ArrayList<>(List.of(
                new Listed(Map.of(
                        Listed.NODES,
                        settings.nodes(),
                        Listed.SENTINELS,
                        settings.sentinels(),
                        Listed.COORDINATORS,
                        settings.coordinators())),
                new SimpleDiscoveryClient(
                        properties.bind("spring.cloud.discovery.client.simple", SimpleDiscoveryProperties.class)))));
    }

    private static String or(String given, String usual) {
        return given.isEmpty() ? usual : given;
    }
}
