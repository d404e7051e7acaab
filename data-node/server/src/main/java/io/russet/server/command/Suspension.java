package io.russet.server.command;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.client.Client;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A command that has returned without a reply, and gets one when something else has happened. Its client waits. */
public final class Suspension {
    public final Client client;
    public final Command command;
    public final List<Bytes> request;

    private final @Nullable Handler atTimeout;
    private final BiConsumer<Suspension, Handler> resumer;
    private boolean over;

    Suspension(Call call, @Nullable Handler atTimeout, BiConsumer<Suspension, Handler> resumer) {
        this.atTimeout = atTimeout;
        this.resumer = resumer;
        client = call.client();
        command = call.command();
        request = Arguments.copyOf(call.arguments());
    }

    /**
     * Soon runs the handler as the rest of the command, with the same arguments. If the wait cannot be interrupted, that
     * happens even if the client has gone. Any thread may call it.
     */
    public void resume(Handler rest) {
        resumer.accept(this, rest);
    }

    /** Ends the command with {@code OK}, or with this error. */
    public void finish(@Nullable String error) {
        resume(call -> {
            if (error != null) {
                throw CommandError.of(error);
            }
            call.reply().ok();
        });
    }

    /** Null if neither a timeout nor {@code CLIENT UNBLOCK} can end the wait. */
    public @Nullable Handler atTimeout() {
        return atTimeout;
    }

    /** Whether it has had its reply, or needs none any more. */
    public boolean isOver() {
        return over || (atTimeout != null && !client.isOpen());
    }

    /** For the dispatcher. */
    public void markOver() {
        over = true;
    }
}
