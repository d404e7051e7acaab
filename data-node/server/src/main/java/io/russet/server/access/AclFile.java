package io.russet.server.access;

import io.russet.protocol.config.ConfigException;
import io.russet.protocol.config.FileText;
import io.russet.server.disk.Reasons;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The file that {@code aclfile} names: a line for each user, whose words are split at blanks and know no quotes. */
public final class AclFile {
    private static final int MAX_BYTES = 64 << 20;

    /** The words are a name and its rules. */
    public record Line(String place, List<String> words) {}

    private AclFile() {}

    /** The exception's message names the file, and the line if there is one. */
    public static List<Line> read(Path file) throws IOException {
        List<String> text;
        try (InputStream in = Files.newInputStream(file)) {
            byte[] content = in.readNBytes(MAX_BYTES + 1);
            if (content.length > MAX_BYTES) {
                throw new IOException("it is larger than " + (MAX_BYTES >> 20) + " MB");
            }
            text = FileText.plainLines(file.toString(), content);
        } catch (IOException | ConfigException e) {
            throw new IOException("Error loading ACLs: " + Reasons.inFile(file, e), e);
        }
        List<Line> lines = new ArrayList<>();
        for (int i = 0; i < text.size(); i++) {
            List<String> words = Arrays.stream(text.get(i).split("[ \t\r]+", -1))
                    .filter(word -> !word.isEmpty())
                    .toList();
            String place = file + ":" + (i + 1);
            if (words.isEmpty() || words.get(0).startsWith("#")) {
                continue;
            }
            if (words.size() < 2 || !words.get(0).equalsIgnoreCase("user")) {
                throw new IOException(place + " should start with user keyword followed by the username");
            }
            lines.add(new Line(place, words.subList(1, words.size())));
        }
        return lines;
    }
}
