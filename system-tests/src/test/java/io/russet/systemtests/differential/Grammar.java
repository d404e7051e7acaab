package io.russet.systemtests.differential;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** The templates of commands.txt, whose header gives their syntax. */
final class Grammar {
    private static final Pattern TOKEN = Pattern.compile("[()\\[\\]{}|]|[^()\\[\\]{}|\\s]+");
    private static final int MAX_REPEATS = 4;

    private final Map<String, List<Template>> groups = new LinkedHashMap<>();

    /** Appends randomly chosen words. */
    interface Template {
        void expand(Arguments arguments, List<String> words);
    }

    Grammar() {
        List<Template> group = null;
        for (String line : source().lines().toList()) {
            if (line.startsWith("== ")) {
                group = groups.computeIfAbsent(line.substring(3), name -> new ArrayList<>());
            } else if (!line.isBlank() && !line.startsWith("#")) {
                boolean weighted = line.charAt(1) == '*';
                int weight = weighted ? line.charAt(0) - '0' : 1;
                group.addAll(Collections.nCopies(weight, parse(weighted ? line.substring(2) : line)));
            }
        }
    }

    List<Template> group(String name) {
        return groups.get(name);
    }

    static Template parse(String line) {
        return sequence(new ArrayDeque<>(
                TOKEN.matcher(line).results().map(MatchResult::group).toList()));
    }

    private static Template sequence(Deque<String> tokens) {
        List<Template> parts = new ArrayList<>();
        while (!tokens.isEmpty() && !")]}|".contains(tokens.peek())) {
            parts.add(part(tokens));
        }
        return (arguments, words) -> parts.forEach(part -> part.expand(arguments, words));
    }

    private static Template part(Deque<String> tokens) {
        String token = tokens.remove();
        if (token.startsWith("<")) {
            return (arguments, words) -> words.addAll(arguments.expand(token.substring(1, token.length() - 1)));
        }
        if (!"([{".contains(token)) {
            return (arguments, words) -> words.add(token);
        }
        List<Template> choices = new ArrayList<>();
        do {
            choices.add(sequence(tokens));
        } while (tokens.remove().equals("|"));
        return (arguments, words) -> {
            int times = switch (token) {
                case "[" -> arguments.between(0, 1);
                case "{" -> arguments.between(1, MAX_REPEATS);
                default -> 1;
            };
            for (int i = 0; i < times; i++) {
                arguments.pick(choices).expand(arguments, words);
            }
        };
    }

    private static String source() {
        try (InputStream in = Grammar.class.getResourceAsStream("commands.txt")) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
