package io.russet.sentinel.state;

import io.russet.protocol.config.ConfigException;
import io.russet.protocol.config.ConfigLine;
import io.russet.protocol.config.FileText;
import io.russet.sentinel.model.SavedState;
import io.russet.sentinel.model.Setting;
import io.russet.sentinel.model.Settings;
import io.russet.server.disk.Disk;
import io.russet.server.disk.LineFile;
import io.russet.server.disk.Reasons;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The {@code sentinel-state-file}. It holds only what has been learnt: the id, epochs, votes, members, and which node is primary. What to
 * watch and how is the configuration's to say at each start, so that can be read-only, and a change to it takes effect.
 */
public record SeparateStateFile(Path path, Disk disk) implements StateStore {
    private static final int MAX_BYTES = 16 << 20;

    @Override
    public SavedState resume(SavedState configured) {
        SavedState saved = StateReader.read(read(), script -> true, options -> configured.id());
        Map<String, SavedState.Group> groups = new LinkedHashMap<>();
        configured
                .groups()
                .forEach((name, group) -> groups.put(
                        name, saved.groups().getOrDefault(name, group).with(group.settings())));
        return new SavedState(
                saved.id(), Math.max(saved.currentEpoch(), configured.currentEpoch()), configured.options(), groups);
    }

    @Override
    public void save(SavedState state, boolean withDirectives) throws IOException {
        Map<String, SavedState.Group> groups = new LinkedHashMap<>();
        state.groups()
                .forEach((name, group) -> groups.put(
                        name,
                        group.with(Settings.DEFAULT.with(
                                Setting.QUORUM,
                                Integer.toString(group.settings().quorum())))));
        SavedState learnt = new SavedState(state.id(), state.currentEpoch(), Map.of(), groups);
        LineFile.replace(disk, path, StateWriter.merge(List.of(), learnt), "\n");
    }

    private List<ConfigLine> read() {
        List<ConfigLine> lines;
        try {
            lines = FileText.lines(path.toString(), FileText.contentOf(path, MAX_BYTES));
        } catch (IOException e) {
            throw new ConfigException("sentinel-state-file: " + Reasons.inFile(path, e), e);
        }
        for (ConfigLine line : lines) {
            // So that another file, named here by mistake, is not written over.
            if (!line.name().equals("sentinel")) {
                throw line.nameError("expected only 'sentinel' lines in the sentinel-state-file");
            }
        }
        return lines;
    }
}
