package io.russet.server.config;

import io.russet.protocol.config.ConfigException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** One pair of a CONFIG SET, with Redis's checks in Redis's order. The name is in lower case, and may be an alias. */
record Change<T>(Directive<T> directive, String name, String text) {
    /** Checks every name before any value is read. */
    static List<Change<?>> listOf(List<String> namesAndValues, boolean maySetProtected) {
        if (namesAndValues.size() % 2 != 0) {
            throw new ConfigException("syntax error");
        }
        List<Change<?>> changes = new ArrayList<>();
        Set<String> seen = new HashSet<>();
        for (int i = 0; i < namesAndValues.size(); i += 2) {
            String typed = namesAndValues.get(i);
            String name = typed.toLowerCase(Locale.ROOT);
            Directive<?> directive = Catalog.findAtRuntime(name);
            if (directive == null) {
                throw new ConfigException("Unknown option or number of arguments for CONFIG SET - '" + typed + "'");
            }
            if (directive.isImmutable()) {
                throw new ConfigException(failure(typed, "can't set immutable config"));
            }
            if (directive.isProtected() && !maySetProtected) {
                throw new ConfigException(failure(typed, "can't set protected config"));
            }
            if (!seen.add(name)) {
                throw new ConfigException(failure(typed, "duplicate parameter"));
            }
            changes.add(new Change<>(directive, name, namesAndValues.get(i + 1)));
        }
        return changes;
    }

    void applyTo(Values values) {
        List<String> words = List.of(text);
        if (directive.syntax().takesManyWords()) {
            words = text.isEmpty() ? List.of() : List.of(text.split(" ", -1));
        }
        try {
            values.put(directive, directive.syntax().parse(words, values.get(directive)));
        } catch (ConfigException e) {
            throw refusedBy(e);
        }
        String refusal = values.refusal(directive);
        if (refusal != null) {
            throw new ConfigException(failure(name, refusal));
        }
    }

    ConfigException refusedBy(ConfigException cause) {
        return new ConfigException(failure(name, String.valueOf(cause.getMessage())), cause);
    }

    private static String failure(String name, String reason) {
        return "CONFIG SET failed (possibly related to argument '" + name + "') - " + reason;
    }
}
