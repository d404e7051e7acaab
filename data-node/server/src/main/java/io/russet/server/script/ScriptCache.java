package io.russet.server.script;

import io.russet.lua.compiler.Prototype;
import io.russet.lua.value.Text;
import io.russet.protocol.bytes.Bytes;
import io.russet.server.command.CommandError;
import io.russet.server.command.Request;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The compiled scripts, within a limit on their memory. Those that only {@code EVAL} has sent make room, least recently used
 * first. One that {@code SCRIPT LOAD} has sent stays, as its client may rely on that.
 */
public final class ScriptCache {
    private static final int OVERHEAD_BYTES = 400;

    private final long maxBytes;
    private final Map<Bytes, Script> byDigest = new HashMap<>();
    private final Map<Bytes, Script> loaded = new HashMap<>();
    private final Map<Bytes, Script> evictable = new LinkedHashMap<>(16, 0.75f, true);
    private long bytes;
    private long loadedBytes;
    private long evictions;

    /** {@code flags} is null for one with no first line that declares them. */
    public record Script(
            String digest,
            Bytes source,
            Prototype code,
            @Nullable Set<ScriptFlag> flags,
            long bytes) {}

    ScriptCache(long maxBytes) {
        this.maxBytes = maxBytes;
    }

    public static String digest(Bytes text) {
        try {
            MessageDigest sha1 = MessageDigest.getInstance("SHA-1");
            sha1.update(text.array(), text.offset(), text.length());
            return HexFormat.of().formatHex(sha1.digest());
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JVM has SHA-1", e);
        }
    }

    /** In any letter case. It counts as a use. */
    public @Nullable Script find(Bytes digest) {
        Script script = byDigest.get(digest);
        if (script == null) {
            script = byDigest.get(Bytes.latin1(Request.shortExcerpt(digest).toLowerCase(Locale.ROOT)));
            script = script != null && script.digest.length() == digest.length() ? script : null;
        }
        return script == null ? null : markUsed(script);
    }

    public int size() {
        return byDigest.size();
    }

    public long bytes() {
        return bytes;
    }

    public long evictions() {
        return evictions;
    }

    void resetStats() {
        evictions = 0;
    }

    /** The compiler runs only for a source that is new. */
    Script obtain(Bytes source, boolean keeps, Function<Text, Prototype> compiler) {
        Script known = loaded.isEmpty() ? null : loaded.get(source);
        if (known != null) {
            return known;
        }
        known = evictable.get(source);
        Script script = known == null ? compile(source, compiler) : known;
        if (known != null && !keeps) {
            return script;
        }
        if (script.bytes > maxBytes - loadedBytes) {
            if (keeps) {
                throw CommandError.coded(
                        "OOM",
                        "loaded scripts may take " + (maxBytes >> 20)
                                + " MB, and this one does not fit: see SCRIPT FLUSH");
            }
            return script;
        }
        add(script, keeps);
        return script;
    }

    void clear() {
        byDigest.clear();
        loaded.clear();
        evictable.clear();
        bytes = 0;
        loadedBytes = 0;
    }

    /** Looking a source up would hash all of it, so that is put off until room is needed. */
    private Script markUsed(Script script) {
        if (bytes > maxBytes / 2) {
            evictable.get(script.source);
        }
        return script;
    }

    private static Script compile(Bytes source, Function<Text, Prototype> compiler) {
        Set<ScriptFlag> flags = Shebang.scriptFlags(source);
        Prototype code = compiler.apply(
                flags == null
                        ? new Text(source.toArray())
                        : Shebang.of(source, "").code());
        return new Script(digest(source), source.copy(), code, flags, OVERHEAD_BYTES + source.length() + code.bytes());
    }

    private void add(Script script, boolean keeps) {
        bytes += evictable.remove(script.source) == null ? script.bytes : 0;
        loadedBytes += keeps ? script.bytes : 0;
        (keeps ? loaded : evictable).put(script.source, script);
        byDigest.put(Bytes.latin1(script.digest), script);
        for (Iterator<Script> oldest = evictable.values().iterator(); bytes > maxBytes; evictions++) {
            Script victim = oldest.next();
            oldest.remove();
            byDigest.remove(Bytes.latin1(victim.digest));
            bytes -= victim.bytes;
        }
    }
}
