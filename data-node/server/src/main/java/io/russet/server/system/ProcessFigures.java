package io.russet.server.system;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** What Linux says about this process. The files are in the kernel's memory, so reading them never waits for a disk. */
public record ProcessFigures(double userSeconds, double systemSeconds, long residentBytes, long systemMemoryBytes) {
    private static final double TICKS_PER_SECOND = 100;

    // Counted from the field after the program's name, which may itself contain spaces.
    private static final int USER_TICKS_FIELD = 11;
    private static final int SYSTEM_TICKS_FIELD = 12;

    /** Empty on other systems. */
    public static Optional<ProcessFigures> read() {
        try {
            String stat = text("/proc/self/stat");
            String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
            return Optional.of(new ProcessFigures(
                    Long.parseLong(fields[USER_TICKS_FIELD]) / TICKS_PER_SECOND,
                    Long.parseLong(fields[SYSTEM_TICKS_FIELD]) / TICKS_PER_SECOND,
                    bytes(text("/proc/self/status"), "VmRSS:"),
                    bytes(text("/proc/meminfo"), "MemTotal:")));
        } catch (IOException | IndexOutOfBoundsException | NumberFormatException e) {
            return Optional.empty();
        }
    }

    private static String text(String path) throws IOException {
        return Files.readString(Path.of(path), StandardCharsets.ISO_8859_1);
    }

    private static long bytes(String text, String label) {
        int start = text.indexOf(label) + label.length();
        return 1024
                * Long.parseLong(
                        text.substring(start, text.indexOf("kB", start)).trim());
    }
}
