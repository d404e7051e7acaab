package io.russet.systemtests.process;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;

/** Finds outside programs as a shell would. */
public final class Programs {
    private Programs() {}

    /** The absolute path of a program given by path, or by a name on PATH. */
    public static Optional<Path> find(String program) {
        String directories =
                program.contains(File.separator) ? "" : System.getenv().getOrDefault("PATH", "");
        return Arrays.stream(directories.split(File.pathSeparator, -1))
                .map(directory -> Path.of(directory).resolve(program).toAbsolutePath())
                .filter(path -> Files.isRegularFile(path) && Files.isExecutable(path))
                .findFirst();
    }
}
