package io.russet.server.config;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.Glob;
import io.russet.protocol.config.ConfigException;
import io.russet.protocol.config.ConfigLine;
import io.russet.protocol.config.ConfigText;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * The current settings of one node.
 *
 * <p>Any thread may read, without a lock. Changes are made one at a time, and watchers run on the thread that makes
 * them. Names and values in text form are binary strings, one char for each byte.
 */
public final class Config {
    private final Set<Directive<?>> given;
    private final Optional<Path> file;
    private final Path startDirectory;
    private final List<String> notices;
    private final boolean forSentinel;
    private final List<Reload> reloads = new ArrayList<>();
    private final List<Watcher> watchers = new ArrayList<>();
    private volatile Values values;
    private volatile Passwords passwords = Passwords.NONE;

    Config(
            Values values,
            Set<Directive<?>> given,
            Optional<Path> file,
            Path startDirectory,
            List<String> notices,
            boolean forSentinel) {
        this.forSentinel = forSentinel;
        this.startDirectory = startDirectory;
        this.values = values;
        this.given = given;
        this.file = file;
        this.notices = notices;
    }

    /**
     * Reads the command line {@code [redis.conf] [-] [--name value ...]} and what it names.
     *
     * @throws ConfigException with one line that says what is wrong and where
     */
    public static Config load(List<String> arguments) {
        return Loader.load(arguments, Path.of(""), System.in);
    }

    /** Like {@link #load}, with a Sentinel's port and addresses as the defaults. The {@code sentinel} lines are handed over. */
    public static Config loadForSentinel(List<String> arguments, Consumer<ConfigLine> sentinelLines) {
        return Loader.load(arguments, Path.of(""), System.in, sentinelLines);
    }

    public <T> T get(Directive<T> directive) {
        return values.get(directive);
    }

    /** The file that {@code pidfile} or {@code logfile} names, resolved against {@code dir}. Empty if it is not set. */
    public Optional<Path> path(Directive<String> directive) {
        String name = get(directive);
        return name.isEmpty() ? Optional.empty() : Optional.of(ConfigText.resolve(get(ProcessDirectives.DIR), name));
    }

    /** As {@code password-dir} was last read. */
    public Passwords passwords() {
        return passwords;
    }

    public void recordPasswords(Passwords read) {
        passwords = read;
    }

    /** The arguments of {@code AUTH} for another member: the pair if it has a password, or else that of {@code password-dir}, or none. */
    public List<String> credentials(String user, String password) {
        if (!password.isEmpty()) {
            return user.isEmpty() ? List.of(password) : List.of(user, password);
        }
        List<String> members = passwords.members();
        return members.isEmpty() ? List.of() : List.of(Passwords.MEMBER, members.get(0));
    }

    /** Whether the file or the command line had this directive. */
    public boolean isGiven(Directive<?> directive) {
        return given.contains(directive);
    }

    /** The absolute path of the file that the command line named. */
    public Optional<Path> file() {
        return file;
    }

    /** Lines to log at start, about directives that were given and have no effect. */
    public List<String> notices() {
        return notices;
    }

    /**
     * Calls the watcher now and whenever the value changes. During a call, {@link #get} already shows every value of
     * that change. The watcher may refuse by throwing a {@link ConfigException} with the reason; it is then called
     * again with the old value, as are the watchers before it.
     */
    public synchronized <T> void watch(Directive<T> directive, Consumer<T> watcher) {
        watcher.accept(get(directive));
        watchers.add(new Watcher(directive, () -> watcher.accept(get(directive))));
    }

    /**
     * Runs the action once after each {@code CONFIG SET} that names such a directive, changed or not, and before any watcher.
     * It may refuse as a watcher does.
     */
    public synchronized void afterSetOf(Predicate<Directive<?>> directives, Runnable action) {
        reloads.add(new Reload(directives, action));
    }

    /** CONFIG GET: the names that match, each once, with their values. A hidden directive needs its exact name. */
    public Map<String, String> matching(List<String> patterns) {
        Values current = values;
        Map<String, String> found = new LinkedHashMap<>();
        Set<String> seen = new HashSet<>();
        for (String pattern : patterns) {
            Directive<?> exact = Catalog.findAtRuntime(pattern);
            if (exact != null && seen.add(pattern.toLowerCase(Locale.ROOT))) {
                found.put(pattern, current.render(exact));
            } else if (pattern.contains("*") || pattern.contains("?") || pattern.contains("[")) {
                Bytes glob = Bytes.latin1(pattern);
                for (Map.Entry<String, Directive<?>> entry : Catalog.byName().entrySet()) {
                    if (entry.getValue().visibility() == Directive.Visibility.LISTED
                            && Glob.matchesIgnoringCase(glob, Bytes.latin1(entry.getKey()))
                            && seen.add(entry.getKey())) {
                        found.put(entry.getKey(), current.render(entry.getValue()));
                    }
                }
            }
        }
        return found;
    }

    /**
     * CONFIG SET: makes all the changes or none.
     *
     * @param namesAndValues names and values in turn
     * @param maySetProtected whether {@code enable-protected-configs} allows this caller
     * @throws ConfigException with the text of Redis's error reply, without its "ERR "
     */
    public synchronized void set(List<String> namesAndValues, boolean maySetProtected) {
        List<Change<?>> changes = Change.listOf(namesAndValues, maySetProtected);
        Values before = values;
        Values after = before.copy();
        for (Change<?> change : changes) {
            change.applyTo(after);
        }
        values = after;
        List<Runnable> told = new ArrayList<>();
        for (Change<?> change : changes) {
            tell(
                    change,
                    before,
                    told,
                    reloads.stream()
                            .filter(reload -> reload.directives.test(change.directive()))
                            .map(Reload::action)
                            .toList());
        }
        for (Change<?> change : changes) {
            if (!after.get(change.directive()).equals(before.get(change.directive()))) {
                tell(
                        change,
                        before,
                        told,
                        watchers.stream()
                                .filter(watcher -> watcher.directive == change.directive())
                                .map(Watcher::action)
                                .toList());
            }
        }
    }

    private void tell(Change<?> change, Values before, List<Runnable> told, List<Runnable> actions) {
        for (Runnable action : actions) {
            try {
                if (!told.contains(action)) {
                    told.add(action);
                    action.run();
                }
            } catch (RuntimeException e) {
                RuntimeException failure = e instanceof ConfigException refusal ? change.refusedBy(refusal) : e;
                restore(before, told, failure);
                throw failure;
            }
        }
    }

    /** Notes what a command such as {@code REPLICAOF} has brought about. No watcher is told. */
    public synchronized <T> void record(Directive<T> directive, T value) {
        Values after = values.copy();
        after.put(directive, value);
        values = after;
    }

    /** What a restart with these arguments would find. */
    Config loadAgain(List<String> arguments) {
        return Loader.load(arguments, startDirectory, InputStream.nullInputStream(), forSentinel ? line -> {} : null);
    }

    private void restore(Values before, List<Runnable> told, RuntimeException failure) {
        values = before;
        for (Runnable action : told) {
            try {
                action.run();
            } catch (RuntimeException e) {
                failure.addSuppressed(new IllegalStateException("could not restore a directive", e));
            }
        }
    }

    private record Watcher(Directive<?> directive, Runnable action) {}

    private record Reload(Predicate<Directive<?>> directives, Runnable action) {}
}
