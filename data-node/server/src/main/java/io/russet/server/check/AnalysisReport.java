package io.russet.server.check;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.Words;
import io.russet.protocol.config.ConfigText;
import java.io.PrintStream;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Prints an {@link Analysis}. Keys' names are users' text: they can neither steer a terminal nor run in a spreadsheet. */
final class AnalysisReport {
    private AnalysisReport() {}

    static void table(Map<String, List<Analysis.Row>> sections, PrintStream out) {
        sections.forEach((heading, rows) -> {
            int width = Math.max(
                    heading.length(),
                    rows.stream()
                            .mapToInt(row -> shown(row.name()).length())
                            .max()
                            .orElse(0));
            out.printf(
                    Locale.ROOT,
                    "%-" + width + "s %15s %17s %15s%n",
                    heading.toUpperCase(Locale.ROOT),
                    "KEYS",
                    "BYTES IN FILE",
                    "ELEMENTS");
            rows.forEach(row -> out.printf(
                    Locale.ROOT,
                    "%-" + width + "s %,15d %,17d %,15d%n",
                    shown(row.name()),
                    row.keys(),
                    row.bytes(),
                    row.elements()));
            out.println();
        });
    }

    static void csv(Map<String, List<Analysis.Row>> sections, PrintStream out) {
        out.print("section,name,keys,bytes,elements\r\n");
        sections.forEach((heading, rows) -> rows.forEach(row -> out.print(heading + "," + cell(shown(row.name())) + ","
                + row.keys() + "," + row.bytes() + "," + row.elements() + "\r\n")));
    }

    /** Printable UTF-8 stays as it is, and anything else is quoted with escapes. */
    private static String shown(String name) {
        String text = ConfigText.decode(name);
        boolean plain = ConfigText.encode(text).equals(name)
                && !text.isEmpty()
                && text.codePoints()
                        .noneMatch(
                                point -> Character.isISOControl(point) || Character.getType(point) == Character.FORMAT);
        return plain ? text : Words.quote(Bytes.latin1(name));
    }

    private static String cell(String text) {
        String safe = text.matches("(?s)\\s*[-=+@].*") ? "'" + text : text;
        return safe.contains(",") || safe.contains("\"") ? '"' + safe.replace("\"", "\"\"") + '"' : safe;
    }
}
