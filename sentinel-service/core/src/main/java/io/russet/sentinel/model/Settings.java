package io.russet.sentinel.model;

import java.util.Collections;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** One group's settings. It never changes. */
public final class Settings {
    public static final Settings DEFAULT = new Settings(new EnumMap<>(Setting.class), new TreeMap<>());

    private final Map<Setting, String> changed;
    private final SortedMap<String, String> renames;
    private final Map<Setting, Long> numbers = new EnumMap<>(Setting.class);

    private Settings(Map<Setting, String> changed, SortedMap<String, String> renames) {
        this.changed = changed;
        this.renames = renames;
        changed.forEach((setting, value) -> numbers.put(setting, setting.isNumber() ? Long.parseLong(value) : 0));
    }

    /** The setting must accept the value. */
    public Settings with(Setting setting, String value) {
        Map<Setting, String> next = new EnumMap<>(Setting.class);
        next.putAll(changed);
        next.put(setting, value);
        if (setting.isNumber() ? Long.parseLong(value) == setting.usual : value.isEmpty()) {
            next.remove(setting);
        }
        return new Settings(next, renames);
    }

    /** The group's nodes know the command under another name. Its own name ends that. */
    public Settings renaming(String command, String name) {
        SortedMap<String, String> next = new TreeMap<>(renames);
        next.put(command.toUpperCase(Locale.ROOT), name);
        if (command.equalsIgnoreCase(name)) {
            next.remove(command.toUpperCase(Locale.ROOT));
        }
        return new Settings(changed, next);
    }

    public long number(Setting setting) {
        Long number = numbers.get(setting);
        return number == null ? setting.usual : number;
    }

    public String text(Setting setting) {
        return changed.getOrDefault(setting, "");
    }

    public int quorum() {
        return (int) number(Setting.QUORUM);
    }

    public long downAfterMs() {
        return number(Setting.DOWN_AFTER_MILLISECONDS);
    }

    public long failoverTimeoutMs() {
        return number(Setting.FAILOVER_TIMEOUT);
    }

    /** The command is in upper case. */
    public String nameOf(String command) {
        return renames.getOrDefault(command, command);
    }

    /** Those that differ from the default. */
    public Map<Setting, String> changed() {
        return Collections.unmodifiableMap(changed);
    }

    public Map<String, String> renames() {
        return Collections.unmodifiableMap(renames);
    }
}
