package io.russet.systemtests.process;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** How to start a node, a Sentinel or a Redis server, apart from its port. */
public record ServerCommand(List<String> program, List<String> directives, Map<String, String> environment) {
    /** A node, through the launcher that the system property {@code russet.launcher} names. It is not built first. */
    public static ServerCommand node() {
        return launched("server");
    }

    /** A Sentinel, through the same launcher. It needs a file: see {@link GroupMember}. */
    public static ServerCommand sentinel() {
        return launched("sentinel");
    }

    /** A coordinator, through the same launcher: see {@link CoordinatorProcess}. */
    public static ServerCommand coordinator() {
        return launched("coordinator");
    }

    private static ServerCommand launched(String service) {
        String launcher = System.getProperty("russet.launcher");
        if (launcher == null) {
            throw new IllegalStateException("set -Drusset.launcher to the path of the russet script");
        }
        List<String> program = List.of(Path.of(launcher).toAbsolutePath().toString(), service);
        return new ServerCommand(program, List.of(), Map.of("RUSSET_NO_BUILD", "1"));
    }

    /** Redis, in the C locale so that SORT ALPHA compares bytes. */
    public static ServerCommand redis(Path executable) {
        return new ServerCommand(List.of(executable.toString()), List.of(), Map.of("LC_ALL", "C"));
    }

    /** This Redis as a Sentinel, which is all that the program redis-sentinel is. */
    public ServerCommand inSentinelMode() {
        return new ServerCommand(program, concat(List.of("--sentinel"), directives), environment);
    }

    public ServerCommand with(String directive, Object value) {
        return new ServerCommand(program, concat(directives, List.of("--" + directive, value.toString())), environment);
    }

    public ServerCommand withConfigFile(Path file) {
        return new ServerCommand(concat(program, List.of(file.toString())), directives, environment);
    }

    public ServerCommand withEnvironment(String name, String value) {
        Map<String, String> extended = new HashMap<>(environment);
        extended.put(name, value);
        return new ServerCommand(program, directives, extended);
    }

    /** Runs the server through another program that replaces itself with it, such as taskset. */
    public ServerCommand under(List<String> wrapper) {
        return new ServerCommand(concat(wrapper, program), directives, environment);
    }

    /** Keeps the data in a directory that outlasts the process. */
    public ServerCommand in(Path directory) {
        return with("dir", directory);
    }

    /** Starts a server on a free loopback port, and waits until it has loaded its data. */
    public ServerProcess start() {
        return startOn(FreePorts.next());
    }

    public ServerProcess startOn(int port) {
        return listenOn(port).awaitLoaded();
    }

    /** Starts a server, and waits only until it answers, which may be with {@code LOADING}. */
    public ServerProcess listenOn(int port) {
        return ServerProcess.start(this, port);
    }

    /** Starts a server on loopback, and does not wait. Snapshots are off unless {@code save} has been given. */
    public ChildProcess spawnOn(int port) {
        ServerCommand local = with("bind", "127.0.0.1").with("port", port);
        return (directives.contains("--save") ? local : local.with("save", "")).spawn();
    }

    /** Starts the process with nothing added, and does not wait. */
    public ChildProcess spawn() {
        return ChildProcess.start(concat(program, directives), environment, "");
    }

    private static List<String> concat(List<String> first, List<String> second) {
        List<String> both = new ArrayList<>(first);
        both.addAll(second);
        return both;
    }
}
