package io.russet.protocol.config;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/** Hands over a service's directives in order: the file, standard input, then the options, with includes in place. */
public final class ConfigReader {
    /** For all sources together. */
    static final int MAX_BYTES = 16 << 20;

    static final int MAX_FILES = 1000;
    static final int MAX_DEPTH = 16;

    /** The service being configured. */
    public interface Target {
        /** Takes the line, or refuses it by throwing its {@link ConfigLine#error}. */
        void accept(ConfigLine line);

        /** The absolute path that a relative one starts from. As in Redis, a {@code dir} line moves it at once. */
        Path directory();
    }

    private final Target target;
    private final Deque<Path> openFiles = new ArrayDeque<>();
    private int bytesLeft = MAX_BYTES;
    private int filesLeft = MAX_FILES;

    private ConfigReader(Target target) {
        this.target = target;
    }

    /**
     * Returns the absolute path of the file that the command line names.
     *
     * @throws ConfigException at the first thing that cannot be read or is refused
     */
    public static Optional<Path> read(CommandLine commandLine, InputStream standardInput, Target target) {
        ConfigReader reader = new ConfigReader(target);
        Optional<Path> file = Optional.empty();
        if (commandLine.file().isPresent()) {
            file = Optional.of(reader.readMainFile(commandLine.file().get()));
        }
        if (commandLine.readsStandardInput()) {
            try {
                reader.deliver(FileText.lines("standard input", reader.readAll(standardInput)));
            } catch (IOException e) {
                throw new ConfigException("cannot read standard input: " + describe(e), e);
            }
        }
        reader.deliver(commandLine.options());
        return file;
    }

    private Path readMainFile(String name) {
        Path file = ConfigText.resolve(target.directory(), ConfigText.encode(name));
        try {
            readFile(name, file);
        } catch (IOException e) {
            throw new ConfigException("cannot read the configuration file " + file + ": " + describe(e), e);
        }
        return file;
    }

    private void deliver(List<ConfigLine> lines) {
        for (ConfigLine line : lines) {
            if (line.name().equals("include")) {
                include(line);
            } else {
                target.accept(line);
            }
        }
    }

    private void include(ConfigLine line) {
        for (Path file : includedFiles(line)) {
            try {
                readFile(file.toString(), file);
            } catch (IOException e) {
                throw line.error("cannot read " + file + ": " + describe(e));
            }
        }
    }

    private List<Path> includedFiles(ConfigLine line) {
        if (line.arguments().size() != 1) {
            throw line.error("expected one file name or pattern");
        }
        String name = line.arguments().get(0);
        try {
            Path path = ConfigText.resolve(Path.of(""), name);
            return Wildcards.occurIn(name)
                    ? Wildcards.expand(target.directory(), path)
                    : List.of(target.directory().resolve(path));
        } catch (IOException e) {
            throw line.error("cannot list the files: " + describe(e));
        } catch (ConfigException e) {
            throw line.error(String.valueOf(e.getMessage()));
        }
    }

    private void readFile(String source, Path file) throws IOException {
        for (Path open : openFiles) {
            if (Files.isSameFile(open, file)) {
                throw new IOException("it includes itself");
            }
        }
        if (openFiles.size() == MAX_DEPTH) {
            throw new IOException("includes are nested more than " + MAX_DEPTH + " deep");
        }
        if (filesLeft-- == 0) {
            throw new IOException("the configuration has more than " + MAX_FILES + " files");
        }
        byte[] content;
        try (InputStream input = Files.newInputStream(file)) {
            content = readAll(input);
        }
        openFiles.push(file);
        deliver(FileText.lines(source, content));
        openFiles.pop();
    }

    private byte[] readAll(InputStream input) throws IOException {
        byte[] content = input.readNBytes(bytesLeft + 1);
        bytesLeft -= content.length;
        if (bytesLeft < 0) {
            throw new IOException("the configuration is larger than " + (MAX_BYTES >> 20) + " MB");
        }
        return content;
    }

    private static String describe(IOException e) {
        if (e instanceof NoSuchFileException) {
            return "no such file";
        }
        if (e instanceof AccessDeniedException) {
            return "permission denied";
        }
        return String.valueOf(e instanceof FileSystemException failure ? failure.getReason() : e.getMessage());
    }
}
