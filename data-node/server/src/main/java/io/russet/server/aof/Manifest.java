package io.russet.server.aof;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.Words;
import io.russet.protocol.config.ConfigException;
import io.russet.protocol.config.ConfigLine;
import io.russet.protocol.config.ConfigText;
import io.russet.protocol.config.FileText;
import io.russet.protocol.number.Integers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The files that make up an append-only file, in the order in which they are loaded. Names are binary strings.
 *
 * @param obsolete files that a rewrite has replaced, and that may not have been deleted yet
 */
public record Manifest(@Nullable Part base, List<Part> increments, List<Part> obsolete) {
    static final Manifest EMPTY = new Manifest(null, List.of(), List.of());

    private static final int MAX_BYTES = 1 << 20;

    /** A file that is in use is never obsolete, whatever a manifest says. */
    public Manifest {
        obsolete = obsolete.stream()
                .filter(old -> Stream.concat(Stream.ofNullable(base), increments.stream())
                        .noneMatch(used -> used.name.equals(old.name)))
                .toList();
    }

    /** One file. A base and an increment are numbered apart. */
    public record Part(String name, long sequence) {
        public Path in(Path directory) {
            return ConfigText.resolve(directory, name);
        }
    }

    /** A failure names the file, the line and the cause. */
    public static Manifest read(Path file) throws IOException {
        if (Files.size(file) > MAX_BYTES) {
            throw new IOException(file + ": a manifest cannot be larger than 1 MB");
        }
        try {
            return parse(FileText.lines(file.toString(), Files.readAllBytes(file)), file);
        } catch (ConfigException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    /** The base, if there is one, and then the increments. */
    public List<Part> parts() {
        List<Part> parts = new ArrayList<>(increments);
        if (base != null) {
            parts.add(0, base);
        }
        return parts;
    }

    Manifest with(Part increment) {
        List<Part> more = new ArrayList<>(increments);
        more.add(increment);
        return new Manifest(base, more, obsolete);
    }

    long lastIncrementSequence() {
        return increments.isEmpty() ? 0 : increments.get(increments.size() - 1).sequence;
    }

    byte[] toBytes() {
        StringBuilder text = new StringBuilder();
        if (base != null) {
            text.append(line(base, 'b'));
        }
        obsolete.forEach(part -> text.append(line(part, 'h')));
        increments.forEach(part -> text.append(line(part, 'i')));
        return Bytes.latin1(text.toString()).array();
    }

    private static String line(Part part, char type) {
        String name = part.name.matches("[!#-&(-\\[\\]-~]+") ? part.name : Words.quote(Bytes.latin1(part.name));
        return "file " + name + " seq " + part.sequence + " type " + type + "\n";
    }

    private static Manifest parse(List<ConfigLine> lines, Path file) throws IOException {
        Manifest manifest = EMPTY;
        List<Part> obsolete = new ArrayList<>();
        for (ConfigLine line : lines) {
            Map<String, String> fields = fieldsOf(line);
            Part part = partOf(line, fields);
            switch (fields.getOrDefault("type", "").toLowerCase(Locale.ROOT)) {
                case "b" -> {
                    if (manifest.base != null) {
                        throw line.error("a second base file");
                    }
                    manifest = new Manifest(part, manifest.increments, List.of());
                }
                case "i" -> {
                    if (part.sequence <= manifest.lastIncrementSequence()) {
                        throw line.error("expected a higher seq than that of the increment before");
                    }
                    manifest = manifest.with(part);
                }
                case "h" -> obsolete.add(part);
                default -> throw line.error("expected the type b, i or h");
            }
        }
        if (lines.isEmpty()) {
            throw new IOException(file + ": the manifest is empty");
        }
        return new Manifest(manifest.base, manifest.increments, obsolete);
    }

    /** Later versions of Redis add fields, which are passed over. */
    private static Map<String, String> fieldsOf(ConfigLine line) {
        List<String> words = new ArrayList<>(line.arguments());
        words.add(0, line.name());
        if (words.size() % 2 != 0) {
            throw line.error("expected names and values in turn, such as: file NAME seq 1 type b");
        }
        Map<String, String> fields = new HashMap<>();
        for (int i = 0; i < words.size(); i += 2) {
            fields.put(words.get(i).toLowerCase(Locale.ROOT), words.get(i + 1));
        }
        return fields;
    }

    private static Part partOf(ConfigLine line, Map<String, String> fields) {
        String name = fields.getOrDefault("file", "");
        long sequence = Integers.parse(Bytes.latin1(fields.getOrDefault("seq", "")));
        if (!name.matches("[^/\\\\\\x00]+") || name.equals(".") || name.equals("..")) {
            throw line.error("expected the name of a file in the same directory");
        }
        if (sequence <= 0) {
            throw line.error("expected a seq above 0");
        }
        return new Part(name, sequence);
    }
}
