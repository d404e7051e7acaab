package io.russet.sentinel.state;

import io.russet.protocol.config.ConfigException;
import io.russet.protocol.config.ConfigLine;
import io.russet.sentinel.model.Address;
import io.russet.sentinel.model.Names;
import io.russet.sentinel.model.Numbers;
import io.russet.sentinel.model.Option;
import io.russet.sentinel.model.SavedState;
import io.russet.sentinel.model.Setting;
import io.russet.sentinel.model.Settings;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;

/** Makes the state from the {@code sentinel} lines, in whatever order they come. */
public final class StateReader {
    private final Predicate<String> isExecutable;
    private final Map<Option, String> options = new EnumMap<>(Option.class);
    private final Map<String, Draft> groups = new LinkedHashMap<>();
    private String id = "";
    private long currentEpoch;

    private static final class Draft {
        final ConfigLine line;
        final Address primary;
        final Set<Address> replicas = new LinkedHashSet<>();
        final Map<String, Address> sentinels = new LinkedHashMap<>();
        Settings settings;
        long configEpoch;
        long leaderEpoch = SavedState.NO_SEAT;

        Draft(ConfigLine line, Address primary, Settings settings) {
            this.line = line;
            this.primary = primary;
            this.settings = settings;
        }
    }

    private StateReader(Predicate<String> isExecutable) {
        this.isExecutable = isExecutable;
    }

    /** {@code newId} gives the id if the lines have none. Throws a {@link ConfigException} that names the line. */
    public static SavedState read(
            List<ConfigLine> lines, Predicate<String> isExecutable, Function<Map<Option, String>, String> newId) {
        StateReader reader = new StateReader(isExecutable);
        // A lone --sentinel is how redis-server is told to be one.
        List<ConfigLine> statements =
                lines.stream().filter(line -> !line.arguments().isEmpty()).toList();
        statements.stream().filter(line -> is(line, "monitor")).forEach(line -> reader.monitor(line, statements));
        statements.stream().filter(line -> !is(line, "monitor")).forEach(reader::accept);
        return reader.finish(reader.id.isEmpty() ? newId.apply(reader.options) : reader.id);
    }

    private static boolean is(ConfigLine line, String statement) {
        return line.arguments().get(0).equalsIgnoreCase(statement);
    }

    /** A line's words are never quoted, as one may be a password. */
    private static ConfigException error(ConfigLine line, String reason) {
        String statement = line.arguments().get(0);
        return line.error((statement.matches("[A-Za-z-]{1,40}") ? statement + ": " : "") + reason);
    }

    private static List<String> words(ConfigLine line, int count, String expected) {
        if (line.arguments().size() != count + 1) {
            throw error(line, "expected " + expected);
        }
        return line.arguments().subList(1, count + 1);
    }

    private static Address address(ConfigLine line, String host, String port) {
        Address address = Address.parse(host, port);
        if (address == null) {
            throw error(line, "expected an IP address or host name, and a port from 1 to " + Address.MAX_PORT);
        }
        return address;
    }

    private static long epoch(ConfigLine line, String text) {
        long epoch = Numbers.epoch(text);
        if (epoch == Numbers.INVALID) {
            throw error(line, "expected an epoch from 0 to " + Numbers.MAX_EPOCH);
        }
        return epoch;
    }

    private static String id(ConfigLine line, String text) {
        if (!Names.isId(text)) {
            throw error(line, "expected an id of 40 letters and digits");
        }
        return text;
    }

    /** An included file or an option may name a group's first primary for ever. Once state has been saved for it, that counts. */
    private void monitor(ConfigLine line, List<ConfigLine> all) {
        List<String> words = words(line, 4, "a name, a host, a port and a quorum");
        String name = words.get(0);
        Draft earlier = groups.get(name);
        if (!Names.isGroup(name)) {
            throw error(line, "expected a name of " + Names.GROUP_RULE);
        } else if (!Setting.QUORUM.accepts(words.get(3))) {
            throw error(line, "expected a quorum of 1 or more");
        } else if (earlier != null && hasSavedState(earlier.line, all) == hasSavedState(line, all)) {
            throw error(line, "the group is already defined at " + earlier.line);
        } else if (earlier == null && groups.size() == SavedState.MAX_GROUPS) {
            throw error(line, "a Sentinel watches at most " + SavedState.MAX_GROUPS + " groups");
        }
        if (earlier == null || hasSavedState(line, all)) {
            groups.put(
                    name,
                    new Draft(
                            line,
                            address(line, words.get(1), words.get(2)),
                            Settings.DEFAULT.with(Setting.QUORUM, words.get(3))));
        }
    }

    private static boolean hasSavedState(ConfigLine monitor, List<ConfigLine> all) {
        return all.stream()
                .anyMatch(line -> line.source().equals(monitor.source())
                        && is(line, "config-epoch")
                        && line.arguments().indexOf(monitor.arguments().get(1)) == 1);
    }

    private void accept(ConfigLine line) {
        String statement = line.arguments().get(0).toLowerCase(Locale.ROOT);
        Option option = Names.constant(Option.class, statement);
        Setting setting = Names.constant(Setting.class, statement);
        if (option != null) {
            String value = option.normalize(words(line, 1, option.expected()).get(0));
            if (value == null) {
                throw error(line, "expected " + option.expected());
            }
            options.put(option, value);
        } else if (setting != null && setting != Setting.QUORUM) {
            set(line, setting, words(line, 2, "a group's name and one value").get(1));
        } else if (statement.equals("myid")) {
            id = id(line, words(line, 1, "one id").get(0));
        } else if (statement.equals("current-epoch")) {
            currentEpoch = Math.max(
                    currentEpoch, epoch(line, words(line, 1, "one epoch").get(0)));
        } else {
            acceptForGroup(line, statement);
        }
    }

    private void set(ConfigLine line, Setting setting, String value) {
        if (!setting.accepts(value)) {
            throw error(line, "expected " + setting.expected());
        } else if (setting.isScript() && !value.isEmpty() && !isExecutable.test(value)) {
            throw error(line, "the script does not exist, or is not executable");
        }
        Draft group = group(line);
        group.settings = group.settings.with(setting, value);
    }

    private void acceptForGroup(ConfigLine line, String statement) {
        switch (statement) {
            case "config-epoch", "leader-epoch" -> {
                long epoch = epoch(
                        line, words(line, 2, "a group's name and an epoch").get(1));
                Draft group = group(line);
                currentEpoch = Math.max(currentEpoch, epoch);
                if (statement.equals("config-epoch")) {
                    group.configEpoch = Math.max(group.configEpoch, epoch);
                } else {
                    group.leaderEpoch = Math.max(group.leaderEpoch, epoch);
                }
            }
            case "known-replica", "known-slave" -> {
                List<String> words = words(line, 3, "a group's name, a host and a port");
                group(line).replicas.add(address(line, words.get(1), words.get(2)));
            }
            case "known-sentinel" -> knownSentinel(line);
            case "rename-command" -> {
                List<String> words = words(line, 3, "a group's name, a command and its new name");
                group(line).settings = group(line).settings.renaming(words.get(1), words.get(2));
            }
            default -> throw error(line, "unknown statement");
        }
    }

    /** Old files have lines without an id, which Redis passes over too. Port 0 is a seat whose holder's address is unknown. */
    private void knownSentinel(ConfigLine line) {
        if (line.arguments().size() != 4) {
            List<String> words = words(line, 4, "a group's name, a host, a port and an id");
            boolean lost = words.get(2).equals("0");
            Address address = address(line, words.get(1), lost ? "1" : words.get(2));
            group(line).sentinels.put(id(line, words.get(3)), lost ? new Address(address.host(), 0) : address);
        }
    }

    private Draft group(ConfigLine line) {
        Draft group = groups.get(line.arguments().get(1));
        if (group == null) {
            throw error(line, "no 'sentinel monitor' line defines that group");
        }
        return group;
    }

    private SavedState finish(String ownId) {
        Map<String, SavedState.Group> finished = new LinkedHashMap<>();
        groups.forEach((name, group) -> {
            // So that all Sentinels can be given the same list.
            group.sentinels.remove(ownId);
            group.replicas.remove(group.primary);
            if (group.replicas.size() > SavedState.MAX_REPLICAS || group.sentinels.size() > SavedState.MAX_SENTINELS) {
                throw error(
                        group.line,
                        "a group has at most " + SavedState.MAX_REPLICAS + " replicas and " + SavedState.MAX_SENTINELS
                                + " other Sentinels");
            }
            finished.put(
                    name,
                    new SavedState.Group(
                            name,
                            group.primary,
                            group.settings,
                            group.configEpoch,
                            group.leaderEpoch,
                            List.copyOf(group.replicas),
                            group.sentinels));
        });
        return new SavedState(ownId, currentEpoch, options, finished);
    }
}
