package io.russet.systemtests.differential;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;

/** Draws commands from templates, and damages some of them. What it draws depends on the seed alone. */
final class CommandSource {
    private static final int DAMAGED_PERCENT = 12;
    private static final int MAX_DAMAGED_WORDS = 50;
    private static final int RECASED_PERCENT = 15;

    private final Arguments arguments;
    private final OracleDifferences differences;

    CommandSource(Arguments arguments, OracleDifferences differences) {
        this.arguments = arguments;
        this.differences = differences;
    }

    /** The commands of one template: usually just one. */
    List<Command> draw(List<Grammar.Template> templates, Predicate<Command> wanted) {
        while (true) {
            List<String> words = new ArrayList<>();
            arguments.pick(templates).expand(arguments, words);
            if (words.size() <= MAX_DAMAGED_WORDS && !words.contains(";") && arguments.chance(DAMAGED_PERCENT)) {
                damage(words);
            }
            List<Command> commands = split(words);
            if (commands.stream().allMatch(wanted.and(differences::allows).and(Repeatable::test))) {
                return commands.stream()
                        .flatMap(command -> differences.withRemedies(command).stream())
                        .toList();
            }
        }
    }

    private void damage(List<String> words) {
        if (words.size() == 1) {
            words.add(arguments.stray());
            return;
        }
        int at = arguments.between(1, words.size() - 1);
        switch (arguments.between(0, 6)) {
            case 0 -> words.remove(at);
            case 1 -> words.subList(at, words.size()).clear();
            case 2 -> words.add(at, arguments.stray());
            case 3 -> words.add(arguments.stray());
            case 4 -> words.addAll(List.copyOf(words.subList(at, words.size())));
            case 5 -> Collections.swap(words, at, arguments.between(1, words.size() - 1));
            default -> words.set(at, arguments.stray());
        }
    }

    private List<Command> split(List<String> words) {
        List<Command> commands = new ArrayList<>();
        List<String> current = new ArrayList<>();
        boolean recase = arguments.chance(RECASED_PERCENT);
        for (String word : words) {
            if (word.equals(";")) {
                commands.add(new Command(current));
                current = new ArrayList<>();
            } else {
                current.add(recase && word.matches("[A-Z_]{2,20}") ? recased(word) : word);
            }
        }
        commands.add(new Command(current));
        return commands;
    }

    private String recased(String keyword) {
        int capitals = arguments.between(0, 1);
        return keyword.substring(0, capitals) + keyword.substring(capitals).toLowerCase(Locale.ROOT);
    }
}
