package io.russet.protocol.acl;

import io.russet.protocol.bytes.Bytes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Which commands a selector allows: of the rules that cover a command, the last decides. */
final class CommandRules {
    private final Vocabulary vocabulary;

    /** By their subject, each true if it allows. */
    private final Map<String, Boolean> rules = new LinkedHashMap<>();

    private final Map<String, Verdict> verdicts = new HashMap<>();
    private boolean fromAll;

    /** If it is not allowed as such, it may be with one of some first arguments. */
    private record Verdict(boolean allowed, List<String> arguments) {}

    CommandRules(Vocabulary vocabulary) {
        this.vocabulary = vocabulary;
    }

    void copyFrom(CommandRules other) {
        fromAll = other.fromAll;
        rules.putAll(other.rules);
    }

    void startFrom(boolean all) {
        fromAll = all;
        rules.clear();
    }

    /** The subject is a command, a subcommand, a command and its first argument, or {@code @} and a category. */
    void add(String subject, boolean allows) {
        int bar = subject.lastIndexOf('|');
        if (bar >= 0 && allows && !vocabulary.isCommand(subject)) {
            checkFirstArgument(subject.substring(0, bar), subject.substring(bar + 1));
        } else if (!(subject.startsWith("@")
                ? vocabulary.isCategory(subject.substring(1))
                : vocabulary.isCommand(subject))) {
            throw unknown();
        }
        rules.keySet().removeIf(earlier -> earlier.equals(subject) || earlier.startsWith(subject + "|"));
        rules.put(subject, allows);
    }

    boolean allowsAll() {
        return fromAll && !rules.containsValue(false);
    }

    boolean allows(String command, @Nullable Bytes argument) {
        Verdict verdict = verdicts.computeIfAbsent(command, this::judge);
        return verdict.allowed
                || (argument != null && verdict.arguments.stream().anyMatch(argument::is));
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder(fromAll ? "+@all" : "-@all");
        rules.forEach((subject, allows) -> text.append(allows ? " +" : " -").append(subject));
        return text.toString();
    }

    private Verdict judge(String command) {
        boolean allowed = fromAll;
        List<String> arguments = new ArrayList<>();
        for (Map.Entry<String, Boolean> rule : rules.entrySet()) {
            String subject = rule.getKey();
            if (subject.startsWith("@")
                    ? vocabulary.isIn(command, subject.substring(1))
                    : command.equals(subject) || command.startsWith(subject + "|")) {
                allowed = rule.getValue();
                arguments.clear();
            } else if (subject.startsWith(command + "|") && !vocabulary.isCommand(subject)) {
                arguments.add(subject.substring(command.length() + 1));
            }
        }
        return new Verdict(allowed, arguments);
    }

    private void checkFirstArgument(String command, String argument) {
        if (!vocabulary.isCommand(command)) {
            throw unknown();
        }
        if (command.contains("|")) {
            throw new AclException("Allowing first-arg of a subcommand is not supported");
        }
        Selector.requireOneWord(argument);
        if (argument.isEmpty()) {
            throw AclException.syntax();
        }
        if (vocabulary.hasSubcommands(command)) {
            throw unknown();
        }
    }

    private static AclException unknown() {
        return new AclException("Unknown command or category name in ACL");
    }
}
