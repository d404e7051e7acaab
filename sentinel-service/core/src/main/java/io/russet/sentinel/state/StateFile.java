package io.russet.sentinel.state;

import io.russet.sentinel.model.SavedState;
import io.russet.server.config.Config;
import io.russet.server.config.ConfigRewrite;
import io.russet.server.disk.Disk;
import io.russet.server.disk.LineFile;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;

/** The configuration file as the place where the state is saved. */
public final class StateFile implements StateStore {
    private final Config config;
    private final Path path;
    private final Disk disk;
    private final Supplier<ConfigRewrite.Users> users;
    private List<String> lastLines = List.of();

    public StateFile(Config config, Path path, Disk disk, Supplier<ConfigRewrite.Users> users) {
        this.config = config;
        this.path = path;
        this.disk = disk;
        this.users = users;
    }

    @Override
    public SavedState resume(SavedState configured) {
        return configured;
    }

    /**
     * Lines that an operator has edited meanwhile stay unless {@code withDirectives} is set, so
     * a slip there cannot keep a vote from being saved. A file that has been deleted is written again whole.
     */
    @Override
    public void save(SavedState state, boolean withDirectives) throws IOException {
        if (Files.exists(path) && !Files.isWritable(path)) {
            throw new AccessDeniedException(path.toString());
        }
        LineFile.edit(disk, path, old -> {
            lastLines = StateWriter.merge(old.isEmpty() ? lastLines : old, state);
            return lastLines;
        });
        if (withDirectives) {
            LineFile.edit(disk, path, old -> {
                lastLines = ConfigRewrite.of(config, path, old, users.get(), false);
                return lastLines;
            });
        }
    }
}
