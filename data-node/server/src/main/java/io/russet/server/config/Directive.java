package io.russet.server.config;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A setting: its names, its syntax and default, who may change it, and what the node does about it.
 *
 * @param <T> an immutable value. A string is binary: one char for each byte.
 */
public final class Directive<T> {
    /** What the node does about a directive. */
    enum Support {
        HONOURED,
        /** Has no meaning in this design. Accepted, and named in a notice at start. */
        MEANINGLESS,
        /** Tunes a feature that does not exist yet, and promises nothing by itself. Accepted and kept. */
        STORED,
        /** Would promise safety that the node cannot give yet. Only a value that asks for nothing is accepted. */
        REFUSED
    }

    /** Where a directive shows. */
    enum Visibility {
        LISTED,
        /** CONFIG GET needs the exact name. */
        HIDDEN,
        /** Unknown to CONFIG. */
        START_ONLY
    }

    private final String name;
    private final @Nullable String alias;
    private final Syntax<T> syntax;
    private final T defaultValue;
    private final boolean immutable;
    private final boolean guarded;
    private final Visibility visibility;
    private final Support support;
    private final @Nullable MissingFeature missingFeature;

    private Directive(Builder<T> builder, Support support, @Nullable MissingFeature missingFeature) {
        this.name = builder.name;
        this.alias = builder.alias;
        this.syntax = builder.syntax;
        this.defaultValue = builder.defaultValue;
        this.immutable = builder.immutable;
        this.guarded = builder.guarded;
        this.visibility = builder.visibility;
        this.support = support;
        this.missingFeature = missingFeature;
    }

    public String name() {
        return name;
    }

    public T defaultValue() {
        return defaultValue;
    }

    /** The value as CONFIG GET shows it. */
    public String render(T value) {
        return syntax.render(value);
    }

    @Nullable
    String alias() {
        return alias;
    }

    Syntax<T> syntax() {
        return syntax;
    }

    boolean isImmutable() {
        return immutable;
    }

    boolean isProtected() {
        return guarded;
    }

    Visibility visibility() {
        return visibility;
    }

    Support support() {
        return support;
    }

    /** Why the node cannot run with this valid value, or null if it can. */
    @Nullable
    String refusal(T value) {
        return missingFeature != null && !defaultValue.equals(value) ? missingFeature.refusal() : null;
    }

    @Override
    public String toString() {
        return name;
    }

    /** A declaration. Its last word states the {@link Support}, and enters the directive in its topic. */
    static final class Builder<T> {
        private final List<Directive<?>> topic;
        private final String name;
        private final Syntax<T> syntax;
        private final T defaultValue;
        private @Nullable String alias;
        private boolean immutable;
        private boolean guarded;
        private Visibility visibility = Visibility.LISTED;

        Builder(List<Directive<?>> topic, String name, Syntax<T> syntax, T defaultValue) {
            this.topic = topic;
            this.name = name;
            this.syntax = syntax;
            this.defaultValue = defaultValue;
        }

        Builder<T> alias(String oldName) {
            alias = oldName;
            return this;
        }

        Builder<T> immutable() {
            immutable = true;
            return this;
        }

        /** CONFIG SET needs {@code enable-protected-configs}. */
        Builder<T> guarded() {
            guarded = true;
            return this;
        }

        Builder<T> hidden() {
            visibility = Visibility.HIDDEN;
            return this;
        }

        Builder<T> startOnly() {
            visibility = Visibility.START_ONLY;
            return this;
        }

        Directive<T> honoured() {
            return declare(Support.HONOURED, null);
        }

        Directive<T> meaningless() {
            return declare(Support.MEANINGLESS, null);
        }

        Directive<T> stored() {
            return declare(Support.STORED, null);
        }

        Directive<T> refused(MissingFeature feature) {
            return declare(Support.REFUSED, feature);
        }

        private Directive<T> declare(Support support, @Nullable MissingFeature feature) {
            Directive<T> directive = new Directive<>(this, support, feature);
            topic.add(directive);
            return directive;
        }
    }
}
