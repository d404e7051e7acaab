package io.russet.testkit;

import io.russet.sentinel.view.GroupView;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * A primary, its replicas and the Sentinels that watch them, on free loopback ports.
 *
 * <pre>{@code
 * try (RussetGroup group = RussetGroup.start()) {
 *     // Give the client group.name() and group.sentinelAddresses().
 *     group.primary().kill();
 *     group.awaitReady();
 * }
 * }</pre>
 */
public final class RussetGroup extends Deployment {
    private final String name;
    private final List<DataServer> nodes = new ArrayList<>();
    private final List<SentinelServer> sentinels = new ArrayList<>();
    private volatile Member lastPrimary;

    private RussetGroup(Site site, Builder builder) {
        super(site);
        name = builder.name;
        for (int i = 1; i <= 1 + builder.replicas; i++) {
            nodes.add(site.add(new DataServer(site, "node-" + i)));
        }
        for (int i = 1; i <= builder.sentinels; i++) {
            sentinels.add(site.add(new SentinelServer(site, "sentinel-" + i)));
        }
        lastPrimary = nodes.get(0);
        new GroupFiles(name, nodes, sentinels).write(builder.nodeDirectives, builder.sentinelDirectives);
        // Each wave finds those that it connects to listening, so none has to wait for a retry.
        start(nodes.subList(0, 1));
        start(nodes.subList(1, nodes.size()));
        start(sentinels);
        awaitReady();
    }

    /** Starts {@code mymaster}, with two replicas and three Sentinels. Returns once it {@linkplain #awaitReady is ready}. */
    public static RussetGroup start() {
        return builder().start();
    }

    public static Builder builder() {
        return new Builder();
    }

    /** The name by which clients ask the Sentinels for the primary. */
    public String name() {
        return name;
    }

    /** The node that the Sentinels name now, even if it is down. With no Sentinel running, the last that was seen named. */
    public Member primary() {
        views().stream()
                .max(Comparator.comparingLong(GroupView::epoch))
                .flatMap(view -> nodes.stream()
                        .filter(node -> node.port() == view.primary().port())
                        .findFirst())
                .ifPresent(named -> lastPrimary = named);
        return lastPrimary;
    }

    /** All nodes but the {@link #primary}, running or not. */
    public List<Member> replicas() {
        List<Member> others = new ArrayList<>(nodes);
        others.remove(primary());
        return List.copyOf(others);
    }

    public List<Member> sentinels() {
        return List.copyOf(sentinels);
    }

    /** Each as {@code host:port}. */
    public List<String> sentinelAddresses() {
        return sentinels.stream().map(Member::address).toList();
    }

    /**
     * Hands the primary's role to a replica and loses no write, as {@code SENTINEL FAILOVER} does. Waits for the group to be
     * ready before and after.
     *
     * @return the new primary
     * @throws IllegalStateException if no replica can take over
     */
    public Member failOver() {
        awaitReady();
        sentinels.stream().filter(Member::isRunning).findFirst().orElseThrow().handOver(name);
        awaitReady();
        return primary();
    }

    /**
     * Waits until the group serves and could fail over: the running Sentinels have a quorum and name the same running
     * primary, and every other running node follows it. After the primary is killed, that is the end of the failover.
     *
     * @throws IllegalStateException after a minute, with what is missing
     */
    public void awaitReady() {
        Waiting.untilClear("the group " + name + " to be ready", () -> {
            site().requireOpen();
            return new Readiness(nodes, sentinels).obstacle(name);
        });
        primary();
    }

    private List<GroupView> views() {
        return sentinels.stream()
                .flatMap(sentinel -> sentinel.view(name).stream())
                .toList();
    }

    private void start(List<? extends Server> wave) {
        site().run(wave.stream().<Runnable>map(server -> server::start).toList());
    }

    /** The shape and settings of a group. One builder can start many. */
    public static final class Builder {
        private static final int MAX_MEMBERS = 16;

        private String name = "mymaster";
        private int replicas = 2;
        private int sentinels = 3;
        private final List<String> nodeDirectives = new ArrayList<>();
        private final List<String> sentinelDirectives = new ArrayList<>();

        private Builder() {}

        /** Letters, digits, and {@code .-_}. The default is {@code mymaster}. */
        public Builder name(String name) {
            if (!name.matches("[\\w.-]+")) {
                throw new IllegalArgumentException("A group's name takes letters, digits and .-_, not '" + name + "'");
            }
            this.name = name;
            return this;
        }

        /** From 0 to 16. The default is 2. */
        public Builder replicas(int count) {
            replicas = checked(count, 0, "replicas");
            return this;
        }

        /** From 1 to 16. The default is 3. The quorum is a majority of them. */
        public Builder sentinels(int count) {
            sentinels = checked(count, 1, "Sentinels");
            return this;
        }

        /** Adds lines of {@code redis.conf} for every node. Replicas and Sentinels are told of a {@code requirepass}. */
        public Builder nodeDirectives(String... lines) {
            nodeDirectives.addAll(List.of(lines));
            return this;
        }

        /** Adds lines of {@code sentinel.conf} for every Sentinel. Nodes are told of a {@code requirepass}. */
        public Builder sentinelDirectives(String... lines) {
            sentinelDirectives.addAll(List.of(lines));
            return this;
        }

        /**
         * Returns once the group {@linkplain RussetGroup#awaitReady is ready}.
         *
         * @throws IllegalArgumentException if a directive is refused
         */
        public RussetGroup start() {
            return Site.build(site -> new RussetGroup(site, this));
        }

        private static int checked(int count, int least, String what) {
            if (count < least || count > MAX_MEMBERS) {
                throw new IllegalArgumentException(
                        "A group takes from " + least + " to " + MAX_MEMBERS + " " + what + ", not " + count);
            }
            return count;
        }
    }
}
