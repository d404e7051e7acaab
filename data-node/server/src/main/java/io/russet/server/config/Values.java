package io.russet.server.config;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A value for every directive. One that other threads can see is never changed: a change is made to a copy. */
final class Values {
    private final Map<Directive<?>, Object> assigned = new HashMap<>();

    Values copy() {
        Values copy = new Values();
        copy.assigned.putAll(assigned);
        return copy;
    }

    @SuppressWarnings("unchecked") // put() pairs each directive with a value of its type.
    <T> T get(Directive<T> directive) {
        Object value = assigned.get(directive);
        return value == null ? directive.defaultValue() : (T) value;
    }

    <T> void put(Directive<T> directive, T value) {
        assigned.put(directive, value);
    }

    <T> String render(Directive<T> directive) {
        return directive.render(get(directive));
    }

    <T> @Nullable String refusal(Directive<T> directive) {
        return directive.refusal(get(directive));
    }
}
