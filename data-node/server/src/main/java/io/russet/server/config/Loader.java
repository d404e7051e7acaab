package io.russet.server.config;

import io.russet.protocol.config.CommandLine;
import io.russet.protocol.config.ConfigException;
import io.russet.protocol.config.ConfigLine;
import io.russet.protocol.config.ConfigReader;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Builds the configuration that a node starts with. A later line overrides an earlier one. */
final class Loader implements ConfigReader.Target {
    private static final int HTTP_PORT_OFFSET = 2000;
    private static final int SENTINEL_PORT = 26379;
    private static final int MAX_PORT = 65535;
    private static final String FOR_SENTINELS = "this belongs to a Sentinel, not a data node";

    /** Replaces the default of {@code bind}. In a container, loopback reaches nobody. */
    private static final String BIND_VARIABLE = "RUSSET_BIND";

    private final Values values = new Values();

    /** Each directive that was given, with the line to blame if its final value is refused. */
    private final Map<Directive<?>, ConfigLine> given = new LinkedHashMap<>();

    /** Null unless it is a Sentinel that is being configured. */
    private final @Nullable Consumer<ConfigLine> sentinelLines;

    private Loader(Path workingDirectory, @Nullable Consumer<ConfigLine> sentinelLines) {
        this.sentinelLines = sentinelLines;
        if (sentinelLines != null) {
            values.put(NetworkDirectives.PORT, SENTINEL_PORT);
            values.put(NetworkDirectives.BIND, List.of("*", "-::*"));
        }
        values.put(ProcessDirectives.DIR, workingDirectory.toAbsolutePath());
    }

    static Config load(List<String> arguments, Path workingDirectory, InputStream standardInput) {
        return load(arguments, workingDirectory, standardInput, null);
    }

    static Config load(
            List<String> arguments,
            Path workingDirectory,
            InputStream standardInput,
            @Nullable Consumer<ConfigLine> sentinelLines) {
        Loader loader = new Loader(workingDirectory, sentinelLines);
        String bind = System.getenv().getOrDefault(BIND_VARIABLE, "");
        if (!bind.isBlank()) {
            loader.assign(NetworkDirectives.BIND, new ConfigLine(BIND_VARIABLE, 0, "bind", List.of(bind)));
        }
        Optional<Path> file = ConfigReader.read(CommandLine.parse(arguments), standardInput, loader);
        loader.refuseMissingFeatures();
        loader.refuseSentinelsDirectives();
        loader.deriveHttpPort();
        loader.fitClusterMode();
        return new Config(
                loader.values,
                Set.copyOf(loader.given.keySet()),
                file,
                workingDirectory,
                loader.notices(),
                sentinelLines != null);
    }

    @Override
    public Path directory() {
        return values.get(ProcessDirectives.DIR);
    }

    @Override
    public void accept(ConfigLine line) {
        if (sentinelLines != null && line.name().equals("sentinel")) {
            sentinelLines.accept(line);
            return;
        }
        Directive<?> directive = Catalog.byName().get(line.name());
        if (directive == null) {
            throw line.nameError(line.name().equals("sentinel") ? FOR_SENTINELS : "unknown directive");
        }
        if (directive == PersistenceDirectives.SAVE && !given.containsKey(directive)) {
            // Lines add to each other, but the first replaces the default.
            values.put(PersistenceDirectives.SAVE, List.of());
        }
        if (values.refusal(directive) == null) {
            given.put(directive, line);
        }
        assign(directive, line);
    }

    private <T> void assign(Directive<T> directive, ConfigLine line) {
        Syntax<T> syntax = directive.syntax();
        List<String> words = line.arguments();
        if (syntax.takesManyWords() && words.size() == 1 && !words.get(0).isEmpty()) {
            words = ConfigLine.split(words.get(0));
        }
        if (words == null || (words.size() != 1 && !syntax.takesManyWords())) {
            throw line.error("expected " + syntax.expected());
        }
        try {
            values.put(directive, syntax.parseLine(words, values.get(directive)));
        } catch (ConfigException e) {
            throw line.error("expected " + syntax.expected());
        }
    }

    /** Only final values count, so that an option can switch off what a file asks for. */
    private void refuseMissingFeatures() {
        for (Map.Entry<Directive<?>, ConfigLine> entry : given.entrySet()) {
            String refusal = values.refusal(entry.getKey());
            if (refusal != null) {
                throw entry.getValue().error(refusal + "; remove this directive to run without");
            }
        }
    }

    private void refuseSentinelsDirectives() {
        for (Directive<?> directive :
                List.of(SupervisionDirectives.SENTINEL_STATE_FILE, SupervisionDirectives.SENTINEL_POD_LABEL)) {
            ConfigLine line = given.get(directive);
            if (line != null && sentinelLines == null && !"".equals(values.get(directive))) {
                throw line.nameError(FOR_SENTINELS);
            }
        }
    }

    private void fitClusterMode() {
        ConfigLine enabling = given.get(ClusterDirectives.CLUSTER_ENABLED);
        if (enabling == null || !values.get(ClusterDirectives.CLUSTER_ENABLED)) {
            return;
        }
        if (sentinelLines != null) {
            throw enabling.error("a Sentinel cannot be in a cluster");
        }
        for (Directive<? extends List<?>> rival : List.<Directive<? extends List<?>>>of(
                ReplicationDirectives.REPLICAOF, SupervisionDirectives.SENTINEL_ADDRESSES)) {
            if (!values.get(rival).isEmpty()) {
                throw given.getOrDefault(rival, enabling)
                        .error("not allowed in cluster mode, where the cluster decides each node's role");
            }
        }
        values.put(KeyspaceDirectives.DATABASES, 1);
    }

    private void deriveHttpPort() {
        int port = values.get(NetworkDirectives.PORT);
        if (!given.containsKey(NetworkDirectives.HTTP_PORT) && port != 0 && port + HTTP_PORT_OFFSET <= MAX_PORT) {
            values.put(NetworkDirectives.HTTP_PORT, port + HTTP_PORT_OFFSET);
        }
    }

    private List<String> notices() {
        List<String> notices = new ArrayList<>();
        if (values.get(ProcessDirectives.DAEMONIZE)
                || !values.get(ProcessDirectives.SUPERVISED).equals("no")) {
            notices.add("daemonize and supervised have no effect: the node stays in the foreground and signals no"
                    + " supervisor (under systemd, use Type=exec)");
        }
        List<String> names = new ArrayList<>();
        for (Directive<?> directive : given.keySet()) {
            if (directive.support() == Directive.Support.MEANINGLESS
                    && directive != ProcessDirectives.DAEMONIZE
                    && directive != ProcessDirectives.SUPERVISED) {
                names.add(directive.name());
            }
        }
        if (!names.isEmpty()) {
            notices.add("These directives have no meaning in Russet and are ignored: " + String.join(", ", names));
        }
        return List.copyOf(notices);
    }
}
