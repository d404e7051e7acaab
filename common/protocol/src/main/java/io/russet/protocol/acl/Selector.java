package io.russet.protocol.acl;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.Glob;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One set of commands, keys and channels. A request must fit one of its user's selectors whole. */
public final class Selector {
    private static final int READ = 1;
    private static final int WRITE = 2;
    private static final int BOTH = READ | WRITE;

    private final CommandRules commands;
    private final Map<Bytes, Integer> keys = new LinkedHashMap<>();
    private final Set<Bytes> channels = new LinkedHashSet<>();
    private boolean allKeys;
    private boolean allChannels;

    Selector(Vocabulary vocabulary) {
        commands = new CommandRules(vocabulary);
        allChannels = vocabulary.grantsAllChannels();
    }

    Selector(Vocabulary vocabulary, Selector other) {
        this(vocabulary);
        commands.copyFrom(other.commands);
        keys.putAll(other.keys);
        channels.addAll(other.channels);
        allKeys = other.allKeys;
        allChannels = other.allChannels;
    }

    public String commandRules() {
        return commands.toString();
    }

    public String keyRules() {
        StringJoiner text = new StringJoiner(" ");
        keys.forEach((pattern, access) -> text.add((access == BOTH ? "~" : access == READ ? "%R~" : "%W~") + pattern));
        return allKeys ? "~*" : text.toString();
    }

    public String channelRules() {
        return allChannels
                ? "&*"
                : channels.stream().map(pattern -> "&" + pattern).collect(Collectors.joining(" "));
    }

    @Override
    public String toString() {
        return Stream.of(keyRules(), allChannels ? "" : "resetchannels", channelRules(), commandRules())
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(" "));
    }

    void apply(String rule) {
        String word = User.lowerCase(rule);
        switch (word) {
            case "allkeys", "~*", "resetkeys" -> {
                allKeys = !word.equals("resetkeys");
                keys.clear();
            }
            case "allchannels", "&*", "resetchannels" -> {
                allChannels = !word.equals("resetchannels");
                channels.clear();
            }
            case "allcommands", "+@all" -> commands.startFrom(true);
            case "nocommands", "-@all" -> commands.startFrom(false);
            default -> {
                switch (rule.isEmpty() ? ' ' : rule.charAt(0)) {
                    case '~', '%' -> addKeys(rule);
                    case '&' -> addChannels(rule.substring(1));
                    case '+', '-' -> commands.add(word.substring(1), rule.charAt(0) == '+');
                    default -> throw AclException.syntax();
                }
            }
        }
    }

    boolean allowsAll() {
        return allKeys && allChannels && commands.allowsAll();
    }

    boolean readsAllKeys() {
        return allKeys || (keys.getOrDefault(Bytes.latin1("*"), 0) & READ) != 0;
    }

    /** Null if it allows the request. */
    @Nullable
    Denial check(Needs needs, boolean anyCommand) {
        if (!anyCommand && !commands.allows(needs.command(), needs.argument())) {
            return new Denial(Denial.Reason.COMMAND, 0, Bytes.latin1(needs.command()));
        }
        for (int i = 0; !allKeys && i < needs.keys().size(); i++) {
            if (!allows(needs.keys().get(i))) {
                return new Denial(Denial.Reason.KEY, i, needs.keys().get(i).name());
            }
        }
        for (int i = 0; i < needs.channels().size(); i++) {
            if (!allowsChannel(needs.channels().get(i), needs.channelsArePatterns())) {
                return new Denial(Denial.Reason.CHANNEL, i, needs.channels().get(i));
            }
        }
        return null;
    }

    /** A pattern is allowed only if it is one of these, letter for letter. */
    boolean allowsChannel(Bytes name, boolean isPattern) {
        return allChannels
                || (isPattern
                        ? channels.contains(name)
                        : channels.stream().anyMatch(pattern -> Glob.matches(pattern, name)));
    }

    /** A blank would split the rule when it is saved and read again. */
    static void requireOneWord(String text) {
        if (!User.isOneWord(text)) {
            throw AclException.syntax();
        }
    }

    private boolean allows(Needs.Key key) {
        int wanted = (key.reads() ? READ : 0) | (key.writes() ? WRITE : 0);
        for (Map.Entry<Bytes, Integer> pattern : keys.entrySet()) {
            if ((pattern.getValue() & wanted) == wanted && Glob.matches(pattern.getKey(), key.name())) {
                return true;
            }
        }
        return false;
    }

    private void addKeys(String rule) {
        if (allKeys) {
            throw afterStar("allkeys", "resetkeys", "patterns");
        }
        int tilde = rule.indexOf('~');
        String letters = tilde == 0 ? "rw" : User.lowerCase(rule.substring(1, Math.max(1, tilde)));
        if (!letters.matches("[rw]+")) {
            throw AclException.syntax();
        }
        requireOneWord(rule);
        keys.merge(
                Bytes.latin1(rule.substring(tilde + 1)),
                (letters.contains("r") ? READ : 0) | (letters.contains("w") ? WRITE : 0),
                (one, other) -> one | other);
        // Saved, that would read as the rule for all keys, which no other pattern may follow.
        if (keys.getOrDefault(Bytes.latin1("*"), 0) == BOTH) {
            apply("allkeys");
        }
    }

    private void addChannels(String pattern) {
        if (allChannels) {
            throw afterStar("allchannels", "resetchannels", "channels");
        }
        requireOneWord(pattern);
        channels.add(Bytes.latin1(pattern));
    }

    private static AclException afterStar(String flag, String reset, String things) {
        return new AclException("Adding a pattern after the * pattern (or the '" + flag
                + "' flag) is not valid and does not have any effect. Try '" + reset
                + "' to start with an empty list of " + things);
    }
}
