package io.russet.server.script;

import io.russet.protocol.bytes.Bytes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The engine, as a script needs it. */
public interface ScriptHost {
    /** Throws if the node's state does not allow it. */
    void begin(ScriptRun run);

    /** Runs a command, and returns its reply in RESP. That is valid until the next. */
    Bytes call(ScriptRun run, List<Bytes> request);

    /** Whether the caller's user may make the request, or a {@link CommandError} if it is no command. */
    boolean permits(ScriptRun run, List<Bytes> request);

    /** Due every so often. Other clients may be answered meanwhile, and may kill the run. */
    void takeTurn(ScriptRun run);

    void end(ScriptRun run);

    @Nullable
    ScriptRun running();

    /** How long it has run. */
    long elapsedMs(ScriptRun run);
}
