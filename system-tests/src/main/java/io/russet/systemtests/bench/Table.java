package io.russet.systemtests.bench;

import java.util.ArrayList;
import java.util.List;

/** A Markdown table under a heading and a note on its method. */
final class Table {
    private final String title;
    private final String method;
    private final List<String> columns;
    private final List<List<String>> rows = new ArrayList<>();

    Table(String title, String method, String... columns) {
        this.title = title;
        this.method = method;
        this.columns = List.of(columns);
    }

    /** Cells left out at the end stay empty. */
    void add(String... cells) {
        List<String> row = new ArrayList<>(List.of(cells));
        while (row.size() < columns.size()) {
            row.add("");
        }
        rows.add(row);
    }

    String markdown() {
        StringBuilder out = new StringBuilder("### " + title + "\n\n" + method + "\n\n");
        out.append(line(columns)).append("|---".repeat(columns.size())).append("|\n");
        rows.forEach(row -> out.append(line(row)));
        return out.toString();
    }

    private static String line(List<String> cells) {
        return "| " + String.join(" | ", cells) + " |\n";
    }
}
