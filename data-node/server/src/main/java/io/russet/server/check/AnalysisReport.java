package io.russet.server.check;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.Words;
import io.russet.protocol.config.ConfigText;
import java.io.PrintStream;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** Prints an {@link Analysis}. A key's name can neither steer a terminal nor run in a spreadsheet. */
final class AnalysisReport {
    private static final Pattern PRINTABLE = Pattern.compile("[^\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}\\uFFFD]+");

    private AnalysisReport() {}

    static void table(Map<String, List<Analysis.Row>> sections, PrintStream out) {
        sections.forEach((heading, rows) -> {
            int widest = rows.stream()
                    .mapToInt(row -> shown(row.name()).length())
                    .max()
                    .orElse(0);
            String name = "%-" + Math.max(heading.length(), widest) + "s";
            String second = rows.stream().anyMatch(Analysis.Row::isOneKey) ? "DB" : "KEYS";
            out.printf(Locale.ROOT, name, heading.toUpperCase(Locale.ROOT));
            out.printf(Locale.ROOT, " %13s %17s %15s%n", second, "BYTES IN FILE", "ELEMENTS");
            for (Analysis.Row row : rows) {
                long figure = row.isOneKey() ? row.database() : row.keys();
                out.printf(Locale.ROOT, name, shown(row.name()));
                out.printf(Locale.ROOT, " %,13d %,17d %,15d%n", figure, row.bytes(), row.elements());
            }
            out.println();
        });
    }

    static void csv(Map<String, List<Analysis.Row>> sections, PrintStream out) {
        out.print("section,name,db,keys,bytes,elements\r\n");
        sections.forEach((heading, rows) -> {
            for (Analysis.Row row : rows) {
                out.print(heading + "," + cell(shown(row.name())) + "," + (row.isOneKey() ? row.database() : ""));
                out.print("," + row.keys() + "," + row.bytes() + "," + row.elements() + "\r\n");
            }
        });
    }

    /** Printable UTF-8 stays as it is, and anything else is quoted with escapes. */
    private static String shown(String name) {
        String text = ConfigText.decode(name);
        boolean plain =
                ConfigText.encode(text).equals(name) && PRINTABLE.matcher(text).matches();
        return plain ? text : Words.quote(Bytes.latin1(name));
    }

    private static String cell(String text) {
        String safe = text.matches("(?s)\\s*[-=+@].*") ? "'" + text : text;
        return safe.contains(",") || safe.contains("\"") ? '"' + safe.replace("\"", "\"\"") + '"' : safe;
    }
}
