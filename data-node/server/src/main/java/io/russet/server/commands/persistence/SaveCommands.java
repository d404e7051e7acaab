package io.russet.server.commands.persistence;

import io.russet.server.aof.Rewriter;
import io.russet.server.command.Call;
import io.russet.server.command.Category;
import io.russet.server.command.CommandError;
import io.russet.server.command.CommandTable;
import io.russet.server.command.Flag;
import io.russet.server.command.Suspension;
import io.russet.server.command.Tip;
import io.russet.server.persistence.Saver;
import io.russet.server.snapshot.Snapshotter;

/** SAVE, BGSAVE, BGREWRITEAOF and LASTSAVE. */
public final class SaveCommands {
    private final Saver saver;
    private final Rewriter rewriter;
    private final Snapshotter snapshotter;

    public SaveCommands(Saver saver, Rewriter rewriter, Snapshotter snapshotter) {
        this.saver = saver;
        this.rewriter = rewriter;
        this.snapshotter = snapshotter;
    }

    public void declare(CommandTable table) {
        Flag[] operator = {Flag.ADMIN, Flag.NOSCRIPT, Flag.NO_ASYNC_LOADING};
        table.group().command("save", 1).with(operator).with(Flag.NO_MULTI).runs(this::save);
        table.group().command("bgsave", -1).with(operator).runs(this::saveInBackground);
        table.group().command("bgrewriteaof", 1).with(operator).runs(this::rewrite);
        table.group(Category.ADMIN, Category.DANGEROUS)
                .command("lastsave", 1)
                .anyTime()
                .fast()
                .tips(Tip.RANDOM_OUTPUT)
                .runs(call -> call.reply().integer(saver.status().lastSaveSeconds()));
    }

    /** Only the caller waits. */
    private void save(Call call) {
        requireNoSave();
        Suspension suspension = call.suspend();
        saver.save(failure -> suspension.finish(failure == null ? null : "could not save: " + failure));
    }

    private void saveInBackground(Call call) {
        boolean maySchedule = call.count() == 2 && call.arg(1).is("schedule");
        if (call.count() > 1 && !maySchedule) {
            throw CommandError.syntax();
        }
        requireNoSave();
        if (!snapshotter.isBusy() && !call.isNested()) {
            saver.save(failure -> {});
            call.reply().status("Background saving started");
        } else if (maySchedule || call.isNested() || !rewriter.isRunning()) {
            saver.schedule();
            call.reply().status("Background saving scheduled");
        } else {
            throw CommandError.of("Another child process is active (AOF?): can't BGSAVE right now. "
                    + "Use BGSAVE SCHEDULE in order to schedule a BGSAVE whenever possible.");
        }
    }

    private void rewrite(Call call) {
        if (rewriter.isRunning()) {
            throw CommandError.of("Background append only file rewriting already in progress");
        }
        call.reply()
                .status("Background append only file rewriting "
                        + (rewriter.request(call.isNested()) ? "started" : "scheduled"));
    }

    private void requireNoSave() {
        if (saver.isRunning() || snapshotter.isRunning(Snapshotter.Purpose.SYNC)) {
            throw CommandError.of("Background save already in progress");
        }
    }
}
