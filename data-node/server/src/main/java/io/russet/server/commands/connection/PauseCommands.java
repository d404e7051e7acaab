package io.russet.server.commands.connection;

import io.russet.server.availability.Availability;
import io.russet.server.command.Call;
import io.russet.server.command.CommandError;
import io.russet.server.command.Declarations;
import io.russet.server.system.Clock;
import io.russet.server.system.Scheduler;

/** CLIENT PAUSE and UNPAUSE. A second pause can only lengthen the first, or widen it from writes to all. */
public final class PauseCommands {
    /** Timers cannot be taken back, so none is set further ahead than this. */
    private static final long MAX_TIMER_MS = 100;

    private final Availability availability;
    private final Scheduler scheduler;
    private final Clock clock;
    private long startNanos;
    private long lengthMs;
    private boolean timerSet;

    public PauseCommands(Availability availability, Scheduler scheduler, Clock clock) {
        this.availability = availability;
        this.scheduler = scheduler;
        this.clock = clock;
    }

    public void declare(Declarations client) {
        client.command("pause", -3)
                .admin()
                .help(
                        "<milliseconds> [WRITE|ALL]",
                        "Makes writes, or all commands, wait. Expiry and eviction wait too.")
                .runs(this::pause);
        client.command("unpause", 2).admin().help("", "Ends a pause of writes.").runs(call -> {
            end();
            call.reply().ok();
        });
    }

    private void pause(Call call) {
        if (call.count() > 4) {
            throw CommandError.subcommandSyntax(call);
        }
        if (call.count() == 4 && !call.arg(3).is("write") && !call.arg(3).is("all")) {
            throw CommandError.of("CLIENT PAUSE mode must be WRITE or ALL");
        }
        lengthMs = Math.max(call.wholeTimeoutMsAt(2), leftMs());
        startNanos = clock.nanos();
        availability.pauseWrites(
                call.isOption(3, "write", 0) ? Availability.Pause.CLIENT_WRITES : Availability.Pause.CLIENT_ALL, true);
        setTimer();
        call.reply().ok();
    }

    private void setTimer() {
        if (!timerSet) {
            timerSet = true;
            scheduler.after(Math.min(leftMs(), MAX_TIMER_MS) * 1_000_000, this::review);
        }
    }

    private void review() {
        timerSet = false;
        if (leftMs() > 0) {
            setTimer();
        } else {
            end();
        }
    }

    private long leftMs() {
        return lengthMs == 0 ? 0 : Math.max(0, lengthMs - (clock.nanos() - startNanos) / 1_000_000);
    }

    private void end() {
        lengthMs = 0;
        availability.pauseWrites(Availability.Pause.CLIENT_WRITES, false);
        availability.pauseWrites(Availability.Pause.CLIENT_ALL, false);
    }
}
