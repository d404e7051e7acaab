package io.russet.server.commands.admin;

import io.russet.protocol.config.ConfigText;
import io.russet.server.command.Call;
import io.russet.server.command.CommandError;
import io.russet.server.command.Handler;
import io.russet.server.command.Suspension;
import io.russet.server.disk.Io;
import io.russet.server.disk.LineFile;
import io.russet.server.disk.Reasons;
import io.russet.server.system.Workers;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiConsumer;

/** Lets a command use a small file on a worker. In a transaction, which cannot wait, it does so at once. */
record FileErrand(Io io) {
    /** If the work fails, the reply is its message. */
    <T> void run(Call call, Workers.Errand<T> work, BiConsumer<Call, T> then) {
        if (call.isNested()) {
            attempt(work, then).run(call);
        } else {
            Suspension suspension = call.suspend();
            io.workers().start("file", () -> suspension.resume(attempt(work, then)));
        }
    }

    boolean replace(Path path, List<String> lines, String lineEnd) throws IOException {
        LineFile.replace(io.disk(), path, lines, lineEnd);
        return true;
    }

    private <T> Handler attempt(Workers.Errand<T> work, BiConsumer<Call, T> then) {
        try {
            T result = work.run();
            return call -> then.accept(call, result);
        } catch (IOException | RuntimeException e) {
            String reason = Reasons.of(e);
            io.log().warning(reason);
            return call -> {
                throw CommandError.of(ConfigText.encode(reason));
            };
        }
    }
}
