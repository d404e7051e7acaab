package io.russet.server.config;

import io.russet.protocol.config.ConfigException;
import io.russet.protocol.config.ConfigText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A directory that exists, as an absolute path without links. A relative one starts from the current value. */
final class DirectorySyntax extends Syntax<Path> {
    private static final String MISSING = "No such file or directory";

    @Override
    Path parse(List<String> words, Path current) {
        Path path = ConfigText.resolve(current, words.get(0));
        if (words.get(0).isEmpty() || Files.notExists(path)) {
            throw new ConfigException(MISSING);
        }
        if (Files.exists(path) && !Files.isDirectory(path)) {
            throw new ConfigException("Not a directory");
        }
        if (!Files.isExecutable(path)) {
            throw new ConfigException("Permission denied");
        }
        try {
            return path.toRealPath();
        } catch (IOException e) {
            throw new ConfigException(MISSING, e);
        }
    }

    @Override
    String expected() {
        return "one directory that exists and that this user may enter";
    }

    @Override
    String render(Path directory) {
        return ConfigText.encode(directory.toString());
    }
}
