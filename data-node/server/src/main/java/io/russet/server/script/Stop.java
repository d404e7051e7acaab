package io.russet.server.script;

/** Ends a script from outside. Lua cannot catch it. */
final class Stop extends RuntimeException {
    Stop(String reason) {
        super(reason, null, false, false);
    }

    /** Due whenever other clients may have been heard, so that a script writes nothing once it has been killed. */
    static void ifKilled(ScriptRun run) {
        if (run.isKilled) {
            throw new Stop("Script killed by user with SCRIPT KILL...");
        }
    }
}
