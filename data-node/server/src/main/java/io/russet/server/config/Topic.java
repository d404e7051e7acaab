package io.russet.server.config;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Collects the directives that one class declares. It is filled while that class initialises, and never after. */
final class Topic {
    private static final int MAX_PORT = 65535;

    private final List<Directive<?>> directives = new ArrayList<>();

    List<Directive<?>> directives() {
        return Collections.unmodifiableList(directives);
    }

    <T> Directive.Builder<T> of(String name, Syntax<T> syntax, T defaultValue) {
        return new Directive.Builder<>(directives, name, syntax, defaultValue);
    }

    Directive.Builder<Boolean> flag(String name, boolean defaultValue) {
        return of(name, ChoiceSyntax.YES_OR_NO, defaultValue);
    }

    Directive.Builder<Integer> integer(String name, int defaultValue, int min, int max) {
        return of(name, new NumberSyntax.Int(min, max), defaultValue);
    }

    Directive.Builder<Integer> integer(String name, int defaultValue, int min) {
        return integer(name, defaultValue, min, Integer.MAX_VALUE);
    }

    Directive.Builder<Integer> port(String name, int defaultValue) {
        return integer(name, defaultValue, 0, MAX_PORT);
    }

    Directive.Builder<Long> number(String name, long defaultValue, long min, long max) {
        return of(name, new NumberSyntax.Wide(min, max), defaultValue);
    }

    Directive.Builder<Long> number(String name, long defaultValue, long min) {
        return number(name, defaultValue, min, Long.MAX_VALUE);
    }

    Directive.Builder<Long> size(String name, long defaultBytes, long minBytes) {
        return of(name, new NumberSyntax.Size(minBytes), defaultBytes);
    }

    Directive.Builder<String> text(String name, String defaultValue) {
        return of(name, TextSyntax.ANY, defaultValue);
    }

    /** The choices are separated by spaces, in the order in which Redis's error lists them. */
    Directive.Builder<String> word(String name, String defaultValue, String choices) {
        List<String> words = List.of(choices.split(" ", -1));
        return of(name, new ChoiceSyntax<>(words, words), defaultValue);
    }

    /** Each constant is spelt as its {@code toString}. */
    <E extends Enum<E>> Directive.Builder<E> choice(String name, E defaultValue, E[] choices) {
        List<String> words = new ArrayList<>();
        for (E choice : choices) {
            words.add(choice.toString());
        }
        return of(name, new ChoiceSyntax<>(words, List.of(choices)), defaultValue);
    }
}
