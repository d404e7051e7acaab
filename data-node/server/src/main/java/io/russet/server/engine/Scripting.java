package io.russet.server.engine;

import io.russet.server.script.Functions;
import io.russet.server.script.Sandbox;
import io.russet.server.script.ScriptHost;
import io.russet.server.script.Scripts;

/** The parts that run Lua. */
record Scripting(ScriptHost host, Scripts scripts, Functions functions) {
    static Scripting of(Parts parts, ScriptHost host) {
        Environment environment = parts.environment;
        Sandbox.Means means = new Sandbox.Means(
                host,
                environment.log(),
                parts.stats,
                parts.keyspace.random(),
                environment.budget().luaBytes());
        return new Scripting(
                host,
                new Scripts(means, environment.budget().scriptCacheBytes()),
                new Functions(means, environment.clock()));
    }
}
