package io.russet.sentinel;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.russet.protocol.config.ConfigException;
import io.russet.protocol.config.ConfigLine;
import io.russet.sentinel.model.Address;
import io.russet.sentinel.model.Names;
import io.russet.sentinel.model.Option;
import io.russet.sentinel.model.SavedState;
import io.russet.sentinel.script.ScriptRunner;
import io.russet.sentinel.state.SeparateStateFile;
import io.russet.sentinel.state.StateFile;
import io.russet.sentinel.state.StateReader;
import io.russet.sentinel.state.StateStore;
import io.russet.sentinel.watch.Subcommand;
import io.russet.sentinel.watch.Surroundings;
import io.russet.sentinel.watch.Watcher;
import io.russet.server.changes.History;
import io.russet.server.config.Config;
import io.russet.server.config.LogLevel;
import io.russet.server.config.NetworkDirectives;
import io.russet.server.config.ProcessDirectives;
import io.russet.server.config.SecurityDirectives;
import io.russet.server.config.SupervisionDirectives;
import io.russet.server.disk.Reasons;
import io.russet.server.guest.Guest;
import io.russet.server.guest.Lodging;
import java.io.IOException;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Sentinel as the guest of a node that holds no data: it makes the parts, and answers their questions about the process. */
final class SentinelGuest implements Guest, Surroundings, Subcommand.Host {
    private static final int ID_BYTES = 20;

    private final Config config;
    private final List<ConfigLine> lines;
    private final RandomGenerator random = new SecureRandom();
    private @Nullable Lodging lodging;
    private @Nullable Driver driver;
    private Runnable firstSave = () -> {};

    SentinelGuest(Config config, List<ConfigLine> lines) {
        this.config = config;
        this.lines = lines;
    }

    /** The failure of a future is what the question threw. Any thread may ask. */
    <T> CompletableFuture<T> ask(Function<Watcher, T> question) {
        Driver running = Objects.requireNonNull(driver);
        return CompletableFuture.supplyAsync(
                () -> {
                    running.drainSoon();
                    return question.apply(running.watcher);
                },
                Objects.requireNonNull(lodging).scheduler()::soon);
    }

    @Override
    public String mode() {
        return "sentinel";
    }

    @Override
    public void moveIn(Lodging offered) {
        lodging = offered;
        Optional<Path> apart = config.path(SupervisionDirectives.SENTINEL_STATE_FILE);
        Path path = apart.or(config::file)
                .orElseThrow(() ->
                        new ConfigException("a Sentinel needs a configuration file, in which it saves its state"));
        SavedState declared = StateReader.read(lines, this::isExecutable, this::newId);
        StateStore file = apart.isPresent()
                ? new SeparateStateFile(path, offered.io().disk())
                : new StateFile(config, path, offered.io().disk(), offered.users());
        SavedState state = file.resume(declared);
        firstSave = () -> {
            try {
                file.save(state, false);
            } catch (IOException e) {
                throw new ConfigException(
                        "a Sentinel saves its state in "
                                + (apart.isPresent() ? "sentinel-state-file" : "its configuration file")
                                + ", and cannot: " + Reasons.of(e),
                        e);
            }
            offered.io().log().notice("Sentinel ID is " + state.id());
        };
        driver = new Driver(config, offered, file, state, this);
        new SentinelCommands(driver).declare(offered.commands(), this);
    }

    /** Only now, so that a second start with the same file fails on its port and leaves the file alone. */
    @Override
    public void start() {
        firstSave.run();
        Objects.requireNonNull(driver).start();
    }

    @Override
    public void describe(BiConsumer<String, Object> fields) {
        Driver running = Objects.requireNonNull(driver);
        running.watcher.info().forEach((name, value) -> {
            if (name.equals("sentinel_simulate_failure_flags")) {
                fields.accept("sentinel_running_scripts", running.scripts.runningCount());
                fields.accept("sentinel_scripts_queue_length", running.scripts.queueLength());
            }
            fields.accept(name, value);
        });
        running.drainSoon();
    }

    @Override
    public void stop() {
        if (driver != null) {
            driver.stop();
        }
    }

    @Override
    public long nowMs() {
        return Objects.requireNonNull(lodging).clock().nanos() / 1_000_000;
    }

    @Override
    public long unixMs() {
        return Objects.requireNonNull(lodging).clock().unixMs();
    }

    @Override
    public RandomGenerator random() {
        return random;
    }

    @Override
    public int port() {
        int tlsPort = config.get(SecurityDirectives.TLS_PORT);
        return config.get(SecurityDirectives.TLS_REPLICATION) && tlsPort != 0
                ? tlsPort
                : Objects.requireNonNull(lodging).host().port();
    }

    @Override
    public String deploymentId() {
        return config.get(ProcessDirectives.DEPLOYMENT_ID);
    }

    @Override
    public String password() {
        return config.get(SecurityDirectives.REQUIREPASS);
    }

    @Override
    public List<String> credentials(String user, String password) {
        return config.credentials(user, password);
    }

    @Override
    public boolean isExecutable(String path) {
        return ScriptRunner.isExecutable(config.get(ProcessDirectives.DIR), path);
    }

    @Override
    public String logLevel() {
        return config.get(ProcessDirectives.LOGLEVEL).toString();
    }

    @Override
    public boolean setLogLevel(String word, boolean apply) {
        boolean known = Names.constant(LogLevel.class, word) != null;
        if (known && apply) {
            config.set(List.of("loglevel", word), false);
        }
        return known;
    }

    /** One that announces a host name gets an id from that, so that its replacement has the same though the file is lost. */
    private String newId(Map<Option, String> options) {
        Address announced = new Address(Option.ANNOUNCE_IP.in(options), 0);
        if (announced.host().isEmpty() || !announced.isName()) {
            return History.newId(random);
        }
        String seat = String.join(
                " ",
                deploymentId(),
                announced.host().toLowerCase(Locale.ROOT),
                Option.ANNOUNCE_PORT.in(options),
                config.get(NetworkDirectives.PORT).toString(),
                config.get(SecurityDirectives.TLS_PORT).toString());
        try {
            return HexFormat.of()
                    .formatHex(MessageDigest.getInstance("SHA-256").digest(seat.getBytes(ISO_8859_1)), 0, ID_BYTES);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java runtime has SHA-256", e);
        }
    }
}
