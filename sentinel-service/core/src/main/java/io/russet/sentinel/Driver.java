package io.russet.sentinel;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.client.Resp;
import io.russet.protocol.config.ConfigText;
import io.russet.sentinel.link.Links;
import io.russet.sentinel.model.Period;
import io.russet.sentinel.model.SavedState;
import io.russet.sentinel.script.ScriptRunner;
import io.russet.sentinel.state.StateStore;
import io.russet.sentinel.watch.Effect;
import io.russet.sentinel.watch.Surroundings;
import io.russet.sentinel.watch.VoteRule;
import io.russet.sentinel.watch.Watcher;
import io.russet.server.client.ChannelKind;
import io.russet.server.config.Config;
import io.russet.server.config.LogLevel;
import io.russet.server.config.NetworkDirectives;
import io.russet.server.config.ProcessDirectives;
import io.russet.server.disk.Reasons;
import io.russet.server.guest.Lodging;
import io.russet.server.system.Workers;
import java.io.IOException;

/** Gives the {@link Watcher} its events and its timer, and carries out its effects. It belongs to the command thread. */
final class Driver implements Links.Listener, ScriptRunner.Listener {
    private static final long NANOS_PER_MS = 1_000_000;

    final Watcher watcher;
    final ScriptRunner scripts;

    private final Lodging lodging;
    private final StateStore file;
    private final Links links;
    private final Surroundings surroundings;
    private long timerMs = Long.MAX_VALUE;
    private boolean stopped;
    private String saveFailure = "";

    Driver(Config config, Lodging lodging, StateStore file, SavedState state, Surroundings surroundings) {
        this.lodging = lodging;
        this.file = file;
        this.surroundings = surroundings;
        Workers workers = lodging.io().workers();
        links = new Links(
                lodging.scheduler(),
                workers,
                lodging.tls(),
                () -> config.get(NetworkDirectives.BIND_SOURCE_ADDR),
                this);
        scripts = new ScriptRunner(workers, lodging.scheduler(), config.get(ProcessDirectives.DIR), this);
        watcher = new Watcher(state, surroundings, VoteRule.ONCE_IN_EACH_EPOCH);
    }

    /** Lets the watcher have an event. One that fails by a defect is logged, and the Sentinel goes on. */
    void run(Runnable event) {
        try {
            if (!stopped) {
                event.run();
            }
        } catch (RuntimeException e) {
            lodging.io().log().defect("Internal error in Sentinel", e);
        }
        drain();
    }

    void start() {
        run(watcher::start);
    }

    /** Due after any other call of the watcher. Inside a command, an event could land in the middle of its reply. */
    void drainSoon() {
        lodging.scheduler().soon(this::drain);
    }

    private void drain() {
        try {
            for (Effect effect = watcher.nextEffect(); effect != null && !stopped; effect = watcher.nextEffect()) {
                carryOut(effect);
            }
        } finally {
            setTimer();
        }
    }

    void stop() {
        stopped = true;
        links.close();
    }

    @Override
    public void onConnected(long link, String remoteIp, String localIp) {
        run(() -> watcher.onConnected(link, remoteIp, localIp));
    }

    @Override
    public void onReply(long link, Resp reply) {
        run(() -> watcher.onReply(link, reply));
    }

    @Override
    public void onClosed(long link, String reason) {
        run(() -> watcher.onClosed(link, reason));
    }

    @Override
    public long nowMs() {
        return surroundings.nowMs();
    }

    @Override
    public long period(Period period) {
        return watcher.period(period);
    }

    @Override
    public void publish(Effect.Level level, String type, String message) {
        run(() -> watcher.publish(level, type, message));
    }

    private void carryOut(Effect effect) {
        if (effect instanceof Effect.Send send) {
            links.send(send.link(), send.words());
        } else if (effect instanceof Effect.Connect connect) {
            links.connect(connect.link(), connect.address());
        } else if (effect instanceof Effect.Close close) {
            links.close(close.link());
        } else if (effect instanceof Effect.Save save) {
            lodging.io().workers().start("save", () -> save(save));
        } else if (effect instanceof Effect.Publish event) {
            announce(event);
        } else if (effect instanceof Effect.RunScript script) {
            scripts.add(script.command());
        } else {
            stopped = true;
            lodging.host().fail("Stopping in the middle of a failover, as SENTINEL SIMULATE-FAILURE asked");
        }
    }

    private void announce(Effect.Publish event) {
        LogLevel level = switch (event.level()) {
            case DEBUG -> LogLevel.DEBUG;
            case NOTICE -> LogLevel.NOTICE;
            case WARNING -> LogLevel.WARNING;
        };
        String why = event.why().isEmpty() ? "" : " (" + event.why() + ")";
        lodging.io().log().write(level, ConfigText.decode(event.type() + " " + event.message() + why));
        // As in Redis, subscribers hear of a change of role, and of nothing else that only the debug log has.
        if (level != LogLevel.DEBUG || event.type().endsWith("role-change")) {
            lodging.pubSub().publish(ChannelKind.CHANNEL, Bytes.latin1(event.type()), Bytes.latin1(event.message()));
        }
    }

    /** On a worker. */
    private void save(Effect.Save save) {
        String failure = "";
        try {
            file.save(save.state(), save.withDirectives());
        } catch (IOException | RuntimeException e) {
            failure = Reasons.of(e);
        }
        String outcome = failure;
        lodging.io().workers().tell(() -> {
            if (!outcome.equals(saveFailure)) {
                lodging.io()
                        .log()
                        .warning(
                                outcome.isEmpty()
                                        ? "The state is being saved again"
                                        : "Cannot save the state, and gives no votes until it can: " + outcome);
            }
            saveFailure = outcome;
            run(() -> watcher.onSaved(outcome.isEmpty()));
        });
    }

    /** Timers cannot be taken back, so one that an earlier one has overtaken does nothing. */
    private void setTimer() {
        long wakeMs = watcher.wakeMs();
        if (wakeMs < timerMs && !stopped) {
            timerMs = wakeMs;
            lodging.scheduler().after(Math.max(1, wakeMs - nowMs()) * NANOS_PER_MS, () -> {
                if (timerMs == wakeMs) {
                    timerMs = Long.MAX_VALUE;
                    run(watcher::tick);
                }
            });
        }
    }
}
