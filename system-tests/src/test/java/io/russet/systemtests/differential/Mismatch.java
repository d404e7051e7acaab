package io.russet.systemtests.differential;

/** The node did not do what Redis did. */
final class Mismatch extends RuntimeException {
    private static final int MAX_SHOWN_CHARS = 400;
    private static final int CONTEXT_CHARS = 60;

    private final String kind;

    Mismatch(Command command, String aspect, Object expected, Object actual) {
        super(aspect + " of " + abbreviate(command, 0) + sideBySide(expected.toString(), actual.toString()));
        this.kind = aspect + " of " + command.name();
    }

    /** The same for mismatches that probably have one cause. */
    String kind() {
        return kind;
    }

    static String abbreviate(Object value, int from) {
        String text = value.toString();
        int to = Math.min(text.length(), from + MAX_SHOWN_CHARS);
        return (from > 0 ? "..." : "") + text.substring(from, to) + (to < text.length() ? "..." : "");
    }

    private static String sideBySide(String expected, String actual) {
        int same = 0;
        while (same < Math.min(expected.length(), actual.length()) && expected.charAt(same) == actual.charAt(same)) {
            same++;
        }
        int from = same < MAX_SHOWN_CHARS - CONTEXT_CHARS ? 0 : same - CONTEXT_CHARS;
        return "\n    Redis: " + abbreviate(expected, from) + "\n    node:  " + abbreviate(actual, from);
    }
}
