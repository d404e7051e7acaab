package io.russet.sentinel.simulation;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.russet.protocol.client.Resp;
import io.russet.protocol.config.FileText;
import io.russet.sentinel.model.Address;
import io.russet.sentinel.model.Hello;
import io.russet.sentinel.model.SavedState;
import io.russet.sentinel.state.StateReader;
import io.russet.sentinel.state.StateWriter;
import io.russet.sentinel.view.GroupView;
import io.russet.sentinel.view.Operation;
import io.russet.sentinel.watch.Effect;
import io.russet.sentinel.watch.Request;
import io.russet.sentinel.watch.Subcommand;
import io.russet.sentinel.watch.Surroundings;
import io.russet.sentinel.watch.VoteRule;
import io.russet.sentinel.watch.Watcher;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/** The production {@link Watcher}, its commands and its file format, on a disk that is slow or fails and a clock that drifts. */
final class SimulatedSentinel extends Host implements Surroundings, Subcommand.Host {
    final List<Effect.Publish> events = new ArrayList<>();

    Watcher watcher;
    boolean diskFails;
    int maxSaveMs = 5;

    /** A disk that says a save is done before it is, to show that the invariants notice. */
    boolean diskLies;

    String deployment = "";

    private final List<String> firstFile;
    private final VoteRule voteRule;
    private final long clockStartMs;
    private final double clockRate;
    private final Map<Long, Network.Connection> links = new HashMap<>();
    private final Map<String, Subcommand> subcommands = new HashMap<>();
    private SavedState disk;
    private SavedState unsynced;
    private String fixedId;
    private long timerMs;

    SimulatedSentinel(World world, Address address, List<String> firstFile, VoteRule voteRule) {
        super(world, address);
        this.firstFile = firstFile;
        this.voteRule = voteRule;
        clockStartMs = world.random.nextLong(-1_000_000, 1_000_000);
        clockRate = world.random.nextDouble(0.9, 1.1);
    }

    SavedState disk() {
        return disk;
    }

    boolean isSeated() {
        return disk != null && disk.groups().get(World.GROUP).leaderEpoch() != SavedState.NO_SEAT;
    }

    /** It will start from an earlier file, as from a backup. */
    void restoreDisk(SavedState earlier) {
        kill();
        disk = earlier;
    }

    /** It will start from the file that it was first given, under its old id or a new one. */
    void loseDisk(boolean keepsId) {
        kill();
        world.note(this, "loses its disk");
        fixedId = keepsId && disk != null ? disk.id() : null;
        disk = null;
    }

    /** A subcommand that answers at once, or else null. */
    Resp call(String... words) {
        world.note(this, "is sent " + String.join(" ", words));
        return callQuietly(words);
    }

    Resp callQuietly(String... words) {
        List<Resp> replies = new ArrayList<>();
        sentinelCommand(List.of(words), replies::add);
        return replies.isEmpty() ? null : replies.get(0);
    }

    GroupView group() {
        GroupView view = watcher.view().groups().get(0);
        drain();
        return view;
    }

    SimulatedNode primary() {
        GroupView.Server primary = group().primary();
        return (SimulatedNode) world.hosts.get(new Address(primary.host(), primary.port()));
    }

    boolean isContentWith(SimulatedNode node) {
        return primary() == node && group().healthy();
    }

    boolean knowsEveryone() {
        GroupView group = group();
        return isSeated()
                && group.sentinels().size() == world.sentinels.size()
                && group.replicas().stream().filter(GroupView.Server::linked).count() == world.nodes.size() - 1;
    }

    long count(String type) {
        return events.stream().filter(event -> event.type().equals(type)).count();
    }

    @Override
    void boot() {
        List<String> file = disk == null ? firstFile : StateWriter.merge(firstFile, disk);
        disk = StateReader.read(
                FileText.lines("sentinel.conf", String.join("\n", file).getBytes(ISO_8859_1)),
                script -> true,
                options -> fixedId == null ? world.newId() : fixedId);
        links.clear();
        timerMs = Long.MAX_VALUE;
        watcher = new Watcher(disk, this, voteRule);
        Subcommand.of(watcher, this).forEach(subcommand -> subcommands.put(subcommand.name(), subcommand));
        watcher.start();
        drain();
    }

    /** A save that is under way may or may not have reached the disk. */
    @Override
    void kill() {
        if (isRunning() && unsynced != null && !diskFails && world.random.nextBoolean()) {
            write(unsynced);
        }
        unsynced = null;
        super.kill();
    }

    @Override
    void serve(Network.Connection connection, List<String> request, Consumer<Resp> listener) {
        switch (request.get(0)) {
            case "PING" -> listener.accept(new Resp.SimpleString("PONG"));
            case "INFO" -> listener.accept(bulk("deployment_id:" + deployment + "\r\n"));
            case "CLIENT" -> listener.accept(new Resp.SimpleString("OK"));
            case "PUBLISH" -> {
                watcher.onHello(request.get(2));
                listener.accept(new Resp.Int(1));
                drain();
            }
            case "SENTINEL" ->
                sentinelCommand(request.subList(1, request.size()), reply -> {
                    if (request.get(1).equals("is-master-down-by-addr")
                            && !reply.items().get(1).text().equals("*")) {
                        world.invariants.forEach(invariant -> invariant.onVote(
                                this,
                                reply.items().get(1).text(),
                                reply.items().get(2).number()));
                    }
                    listener.accept(reply);
                });
            default -> throw new AssertionError("a Sentinel was sent " + request);
        }
    }

    @Override
    String summary() {
        return this + (isRunning() ? " " + group() : " is down");
    }

    @Override
    public long nowMs() {
        return clockStartMs + (long) (world.nowMs() * clockRate);
    }

    @Override
    public long unixMs() {
        return 1 + world.nowMs();
    }

    @Override
    public RandomGenerator random() {
        return world.random;
    }

    @Override
    public int port() {
        return address.port();
    }

    @Override
    public String deploymentId() {
        return deployment;
    }

    @Override
    public List<String> credentials(String user, String password) {
        return Stream.of(user, password).filter(word -> !word.isEmpty()).toList();
    }

    @Override
    public String password() {
        return "";
    }

    @Override
    public boolean isExecutable(String path) {
        return false;
    }

    @Override
    public String logLevel() {
        return "notice";
    }

    @Override
    public boolean setLogLevel(String word, boolean apply) {
        return false;
    }

    private void sentinelCommand(List<String> words, Consumer<Resp> listener) {
        subcommands
                .get(words.get(0).toLowerCase(Locale.ROOT))
                .handler()
                .accept(new Request(words.subList(1, words.size()), "", listener));
        drain();
    }

    void drain() {
        for (Effect effect = watcher.nextEffect(); effect != null && isRunning(); effect = watcher.nextEffect()) {
            carryOut(effect);
        }
        long wakeMs = watcher.wakeMs();
        if (wakeMs < timerMs) {
            timerMs = wakeMs;
            after(1 + Math.max(0, (long) ((wakeMs - nowMs()) / clockRate)), () -> {
                if (timerMs == wakeMs) {
                    timerMs = Long.MAX_VALUE;
                    watcher.tick();
                    drain();
                }
            });
        }
    }

    private void carryOut(Effect effect) {
        if (effect instanceof Effect.Send send) {
            inspect(send.words());
            links.get(send.link()).send(send.words());
        } else if (effect instanceof Effect.Connect connect) {
            links.put(connect.link(), world.network.connect(this, connect.address(), new Receiver(connect.link())));
        } else if (effect instanceof Effect.Close close) {
            links.remove(close.link()).closeFrom(this);
        } else if (effect instanceof Effect.Save save) {
            save(save.state());
        } else if (effect instanceof Effect.Publish event && event.level() != Effect.Level.DEBUG) {
            events.add(event);
            world.note(this, event);
            if (event.type().equals("+elected-leader")) {
                List<Operation> operations = watcher.operations();
                world.invariants.forEach(invariant -> invariant.onElected(
                        this, operations.get(operations.size() - 1).epoch()));
            }
        } else if (effect instanceof Effect.Crash) {
            kill();
        }
    }

    private void inspect(List<String> words) {
        if (words.get(0).equals("PUBLISH")) {
            Hello hello = Hello.parse(words.get(2));
            world.invariants.forEach(invariant -> invariant.onHello(this, hello));
        } else if (words.size() == 6 && words.get(0).equals("SENTINEL")) {
            world.invariants.forEach(invariant -> invariant.onAsk(this, Long.parseLong(words.get(4))));
        }
    }

    private void save(SavedState state) {
        unsynced = state;
        after(1 + world.random.nextInt(maxSaveMs), () -> {
            unsynced = null;
            if (diskLies) {
                after(1000, () -> write(state));
            } else if (!diskFails) {
                write(state);
            }
            watcher.onSaved(!diskFails);
            drain();
        });
    }

    private void write(SavedState state) {
        world.invariants.forEach(invariant -> invariant.onWrite(this, disk, state));
        disk = state;
    }

    private final class Receiver implements Network.Caller {
        private final long link;

        Receiver(long link) {
            this.link = link;
        }

        @Override
        public void onConnected() {
            watcher.onConnected(link, "", address.host());
            drain();
        }

        @Override
        public void onReply(Resp reply) {
            watcher.onReply(link, reply);
            drain();
        }

        @Override
        public void onClosed(String reason) {
            links.remove(link);
            watcher.onClosed(link, reason);
            drain();
        }
    }
}
