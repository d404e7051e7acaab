package io.russet.server.config;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Every directive, under its name and its alias. */
final class Catalog {
    private static final Map<String, Directive<?>> BY_NAME = index(
            NetworkDirectives.TOPIC,
            ProcessDirectives.TOPIC,
            SecurityDirectives.TOPIC,
            KeyspaceDirectives.TOPIC,
            MemoryDirectives.TOPIC,
            PersistenceDirectives.TOPIC,
            ReplicationDirectives.TOPIC,
            SupervisionDirectives.TOPIC,
            ClusterDirectives.TOPIC,
            MonitoringDirectives.TOPIC);

    private Catalog() {}

    /** The names are in lower case. */
    static Map<String, Directive<?>> byName() {
        return BY_NAME;
    }

    /** Finds a name, in any letter case, among those that CONFIG knows. */
    static @Nullable Directive<?> findAtRuntime(String name) {
        Directive<?> directive = BY_NAME.get(name.toLowerCase(Locale.ROOT));
        return directive == null || directive.visibility() == Directive.Visibility.START_ONLY ? null : directive;
    }

    private static Map<String, Directive<?>> index(Topic... topics) {
        Map<String, Directive<?>> byName = new LinkedHashMap<>();
        for (Topic topic : topics) {
            for (Directive<?> directive : topic.directives()) {
                String alias = directive.alias();
                if (byName.put(directive.name(), directive) != null
                        || (alias != null && byName.put(alias, directive) != null)) {
                    throw new IllegalStateException(directive + " is declared twice");
                }
            }
        }
        return Collections.unmodifiableMap(byName);
    }
}
