package io.russet.protocol.acl;

import io.russet.protocol.bytes.Bytes;
import io.russet.protocol.bytes.Words;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A user's passwords and permissions. One that others can see is never changed: {@link #with} makes its successor. Rules
 * are binary strings, and passwords are kept only as SHA-256 digests.
 */
public final class User {
    private final Vocabulary vocabulary;
    private final Set<String> digests = new LinkedHashSet<>();

    /** The first is the user's own, which is written without parentheses. */
    private final List<Selector> selectors = new ArrayList<>();

    private boolean enabled;
    private boolean needsNoPassword;
    private boolean skipsSanitizing;
    private boolean allowsAll;

    /** One that can do nothing. */
    public User(Vocabulary vocabulary) {
        this.vocabulary = vocabulary;
        selectors.add(new Selector(vocabulary));
    }

    public static boolean isOneWord(String text) {
        return text.chars().noneMatch(letter -> letter == 0 || Words.isBlank(letter));
    }

    /**
     * Applies all rules or none. A selector may be spread over several.
     *
     * @throws AclException that names the rule, unless that may be a password
     */
    public User with(List<String> rules) {
        User next = new User(vocabulary);
        next.digests.addAll(digests);
        next.selectors.clear();
        selectors.forEach(selector -> next.selectors.add(new Selector(vocabulary, selector)));
        next.enabled = enabled;
        next.needsNoPassword = needsNoPassword;
        next.skipsSanitizing = skipsSanitizing;
        for (String rule : joinSelectors(rules)) {
            try {
                next.apply(rule);
            } catch (AclException e) {
                throw new AclException("Error in ACL SETUSER modifier '" + (rule.startsWith("<") ? "<..." : rule)
                        + "': " + e.getMessage());
            }
        }
        next.allowsAll = next.selectors.get(0).allowsAll();
        return next;
    }

    public boolean isEnabled() {
        return enabled;
    }

    public boolean needsNoPassword() {
        return needsNoPassword;
    }

    public boolean allowsAll() {
        return allowsAll;
    }

    /** The time that it takes depends only on the guess's length and the number of passwords. */
    public boolean accepts(Bytes guess) {
        byte[] digest = Bytes.latin1(digestOf(guess)).toArray();
        boolean matches = needsNoPassword;
        for (String known : digests) {
            matches |= MessageDigest.isEqual(digest, Bytes.latin1(known).toArray());
        }
        return matches && enabled;
    }

    /** Null if it is allowed. With {@code anyCommand} only keys and channels count. */
    public @Nullable Denial check(Needs needs, boolean anyCommand) {
        Denial furthest = null;
        for (Selector selector : selectors) {
            Denial denial = selector.check(needs, anyCommand);
            if (denial == null) {
                return null;
            }
            furthest = furthest == null || denial.isFurtherThan(furthest) ? denial : furthest;
        }
        return furthest;
    }

    /** For a request that reads keys which it does not name. */
    public boolean readsAllKeysIn(Needs needs) {
        return selectors.stream().anyMatch(selector -> selector.readsAllKeys() && selector.check(needs, false) == null);
    }

    public boolean allowsChannel(Bytes name, boolean isPattern) {
        return selectors.stream().anyMatch(selector -> selector.allowsChannel(name, isPattern));
    }

    public List<String> flags() {
        return Stream.of(
                        enabled ? "on" : "off",
                        needsNoPassword ? "nopass" : "",
                        skipsSanitizing ? "skip-sanitize-payload" : "sanitize-payload")
                .filter(flag -> !flag.isEmpty())
                .toList();
    }

    public List<String> digests() {
        return List.copyOf(digests);
    }

    public List<Selector> selectors() {
        return Collections.unmodifiableList(selectors);
    }

    /** The rules that make such a user, with one space between words. */
    @Override
    public String toString() {
        List<String> words = new ArrayList<>(flags());
        digests.forEach(digest -> words.add("#" + digest));
        words.add(selectors.get(0).toString());
        selectors.stream().skip(1).forEach(selector -> words.add("(" + selector + ")"));
        return String.join(" ", words);
    }

    /** Of ASCII letters alone. */
    static String lowerCase(String text) {
        StringBuilder lower = new StringBuilder();
        text.chars().forEach(letter -> lower.append((char) (Bytes.lowerCase((byte) letter) & 0xff)));
        return lower.toString();
    }

    private void apply(String rule) {
        String word = lowerCase(rule);
        switch (word) {
            case "" -> {}
            case "on", "off" -> enabled = word.equals("on");
            case "sanitize-payload", "skip-sanitize-payload" -> skipsSanitizing = word.startsWith("skip");
            case "nopass", "resetpass" -> {
                needsNoPassword = word.equals("nopass");
                digests.clear();
            }
            case "clearselectors" -> selectors.subList(1, selectors.size()).clear();
            case "reset" -> {
                List.of("off", "resetpass", "sanitize-payload", "clearselectors")
                        .forEach(this::apply);
                selectors.set(0, new Selector(vocabulary));
            }
            default -> applyWithValue(rule.charAt(0), rule);
        }
    }

    private void applyWithValue(char sign, String rule) {
        if (sign == '>' || sign == '#') {
            digests.add(digestIn(rule));
            needsNoPassword = false;
        } else if (sign == '<' || sign == '!') {
            if (!digests.remove(digestIn(rule))) {
                throw new AclException("The password you are trying to remove from the user does not exist");
            }
        } else if (sign == '(') {
            selectors.add(parseSelector(rule.substring(1, rule.length() - 1)));
        } else {
            selectors.get(0).apply(rule);
        }
    }

    private Selector parseSelector(String rules) {
        Selector selector = new Selector(vocabulary);
        List<String> words = Arrays.stream(rules.split(" ", -1))
                .filter(word -> !word.isEmpty())
                .toList();
        words.forEach(selector::apply);
        // Saved and read again, such a word would end the selector.
        if (words.stream().anyMatch(word -> word.endsWith(")"))) {
            throw AclException.syntax();
        }
        return selector;
    }

    private static List<String> joinSelectors(List<String> words) {
        List<String> rules = new ArrayList<>();
        for (int i = 0; i < words.size(); i++) {
            int first = i;
            while (words.get(first).startsWith("(") && !words.get(i).endsWith(")")) {
                if (++i == words.size()) {
                    throw new AclException(
                            "Unmatched parenthesis in acl selector starting at '" + words.get(first) + "'.");
                }
            }
            rules.add(String.join(" ", words.subList(first, i + 1)));
        }
        return rules;
    }

    private static String digestIn(String rule) {
        String text = rule.substring(1);
        if (rule.startsWith(">") || rule.startsWith("<")) {
            return digestOf(Bytes.latin1(text));
        }
        if (!text.matches("[0-9a-f]{64}")) {
            throw new AclException(
                    "The password hash must be exactly 64 characters and contain only lowercase hexadecimal characters");
        }
        return text;
    }

    private static String digestOf(Bytes password) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(password.toArray()));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java runtime has SHA-256", e);
        }
    }
}
