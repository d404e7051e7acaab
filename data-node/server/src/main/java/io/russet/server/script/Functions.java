package io.russet.server.script;

import static java.util.Objects.requireNonNull;

import io.russet.protocol.bytes.Bytes;
import io.russet.server.command.Call;
import io.russet.server.command.CommandError;
import io.russet.server.rdb.LibraryStore;
import io.russet.server.system.Clock;
import java.io.IOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The node's libraries of functions. Each change is made whole or not at all. */
public final class Functions implements LibraryStore {
    private static final long TIMEOUT_MS = 500;

    /** A library from a file or a primary has loaded in time once, so only a damaged one should take this long. */
    private static final long RECORDED_TIMEOUT_MS = 30_000;

    private final Sandbox.Means means;
    private final Clock clock;
    private Catalog catalog = Catalog.of(null, Map.of());

    /** What becomes of the libraries that are there when more are added. */
    public enum Policy {
        APPEND,
        REPLACE,
        FLUSH
    }

    /** Functions are under their names in lower case. The loader is made for the first library, and goes when all are replaced. */
    private record Catalog(
            @Nullable LibraryLoader loader, Map<String, Library> libraries, Map<String, Library.Entry> functions) {
        /** A name that is taken twice is an error. */
        static Catalog of(@Nullable LibraryLoader loader, Map<String, Library> libraries) {
            Map<String, Library.Entry> functions = new HashMap<>();
            for (Library library : libraries.values()) {
                for (Library.Entry entry : library.functions()) {
                    if (functions.put(entry.name().toLowerCase(Locale.ROOT), entry) != null) {
                        throw CommandError.of("Function " + entry.name() + " already exists");
                    }
                }
            }
            return new Catalog(loader, libraries, functions);
        }
    }

    public Functions(Sandbox.Means means, Clock clock) {
        this.means = means;
        this.clock = clock;
    }

    /** In the order in which they were loaded. */
    public Collection<Library> libraries() {
        return catalog.libraries.values();
    }

    public int functionCount() {
        return catalog.functions.size();
    }

    public Library.@Nullable Entry find(Bytes name) {
        return catalog.functions.get(name.toString().toLowerCase(Locale.ROOT));
    }

    /** Returns the library's name. */
    public String load(Bytes source, boolean replaces, boolean isRecorded) {
        install(with(List.of(source), replaces ? Policy.REPLACE : Policy.APPEND, isRecorded, "'"));
        return libraries().stream()
                .reduce((earlier, later) -> later)
                .orElseThrow()
                .name();
    }

    public void restore(List<Bytes> sources, Policy policy, boolean isRecorded) {
        install(with(sources, policy, isRecorded, ""));
    }

    /** Returns whether there was one. */
    public boolean delete(Bytes name) {
        Map<String, Library> libraries = new LinkedHashMap<>(catalog.libraries);
        boolean existed = libraries.remove(name.toString()) != null;
        install(Catalog.of(catalog.loader, libraries));
        return existed;
    }

    /** The keys are the arguments from index 3 up to {@code firstValue}. */
    public void run(Call call, Library.Entry function, int firstValue) {
        LibraryLoader loader = requireNonNull(catalog.loader);
        Sandbox box = loader.sandbox;
        box.run(
                call,
                new ScriptRun(call, function.name(), true, function.flags()),
                loader.environment,
                () -> box.lua.call(
                        function.callback(),
                        box.strings(call.arguments(), 3, firstValue),
                        box.strings(call.arguments(), firstValue, call.count())));
    }

    public long luaBytes() {
        return catalog.loader == null ? 0 : catalog.loader.sandbox.usedBytes();
    }

    @Override
    public List<Bytes> sources() {
        return libraries().stream().map(Library::source).toList();
    }

    @Override
    public Runnable stage(List<Bytes> sources) throws IOException {
        try {
            Catalog staged = with(sources, Policy.FLUSH, true, "");
            return () -> install(staged);
        } catch (CommandError e) {
            throw new IOException("a function library does not load: " + e.text(), e);
        }
    }

    @Override
    public void clear() {
        install(Catalog.of(null, Map.of()));
    }

    private void install(Catalog next) {
        catalog = next;
        if (next.loader != null) {
            next.loader.kept = next.libraries.values();
        }
    }

    /** What is to be replaced does not count against the memory of what replaces it. {@code quote} goes around a name in an error. */
    private Catalog with(List<Bytes> sources, Policy policy, boolean isRecorded, String quote) {
        Map<String, Library> libraries = new LinkedHashMap<>(policy == Policy.FLUSH ? Map.of() : catalog.libraries);
        LibraryLoader loader = policy == Policy.FLUSH ? null : catalog.loader;
        try {
            for (Bytes source : sources) {
                loader = loader == null ? new LibraryLoader(means, clock) : loader;
                loader.kept = libraries.values();
                Library library = loader.load(source, isRecorded ? RECORDED_TIMEOUT_MS : TIMEOUT_MS, name -> {
                    if (libraries.remove(name) != null && policy != Policy.REPLACE) {
                        throw CommandError.of("Library " + quote + name + quote + " already exists");
                    }
                });
                libraries.put(library.name(), library);
            }
            return Catalog.of(loader, libraries);
        } finally {
            install(catalog);
        }
    }
}
