package io.russet.systemtests.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** Reads Linux's /proc. */
final class Proc {
    private static final long BYTES_PER_KB = 1024;

    private Proc() {}

    static Path of(ProcessHandle process) {
        return Path.of("/proc", Long.toString(process.pid()));
    }

    static long residentBytes(ProcessHandle process) {
        return bytes(of(process).resolve("status"), "VmRSS");
    }

    /** The value of a line such as {@code MemTotal: 1024 kB}. */
    static long bytes(Path file, String name) {
        String kilobytes = field(file, name).orElseThrow(() -> new IllegalStateException(file + " has no " + name));
        return Long.parseLong(kilobytes.replace(" kB", "")) * BYTES_PER_KB;
    }

    /** The value of the first line of the form {@code name: value}. */
    static Optional<String> field(Path file, String name) {
        return read(file)
                .lines()
                .filter(line -> line.startsWith(name) && line.contains(":"))
                .map(line -> line.substring(line.indexOf(':') + 1).strip())
                .findFirst();
    }

    static String read(Path file) {
        try {
            return Files.readString(file, StandardCharsets.ISO_8859_1);
        } catch (IOException e) {
            throw new UncheckedIOException("cannot read " + file, e);
        }
    }
}
