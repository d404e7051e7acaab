package io.russet.server.config;

import io.russet.protocol.config.ConfigException;
import io.russet.protocol.config.ConfigText;
import java.nio.file.Path;
import java.util.List;

/** One string. The empty one stands for "not set". */
class TextSyntax extends Syntax<String> {
    static final TextSyntax ANY = new TextSyntax();

    /** Throws a {@link ConfigException} if the directive does not take this text. */
    void check(String text) {}

    @Override
    final String parse(List<String> words, String current) {
        check(words.get(0));
        return words.get(0);
    }

    @Override
    String expected() {
        return "one value, in quotes if it is empty or has spaces";
    }

    /** A file that the node opens: see {@link Config#path}. */
    static final class FilePath extends TextSyntax {
        @Override
        void check(String text) {
            ConfigText.resolve(Path.of(""), text);
        }

        @Override
        String expected() {
            return "one path that is valid in UTF-8 and in this locale, in quotes if it is empty or has spaces";
        }
    }

    /** The name of something directly inside {@code dir}. */
    static final class BaseName extends TextSyntax {
        private final String directive;
        private final String kind;
        private final boolean mayBeEmpty;

        BaseName(String directive, String kind, boolean mayBeEmpty) {
            this.directive = directive;
            this.kind = kind;
            this.mayBeEmpty = mayBeEmpty;
        }

        @Override
        void check(String text) {
            if (text.isEmpty() && !mayBeEmpty) {
                throw new ConfigException(directive + " can't be empty");
            }
            if (text.contains("/") || text.contains("\\")) {
                throw new ConfigException(directive + " can't be a path, just a " + kind);
            }
        }

        @Override
        String expected() {
            return "one name, not a path: dir says where it goes";
        }
    }

    static final class HostName extends TextSyntax {
        private static final int LENGTH_LIMIT = 256;

        @Override
        void check(String text) {
            if (text.length() >= LENGTH_LIMIT) {
                throw new ConfigException("Hostnames must be less than " + LENGTH_LIMIT + " characters");
            }
            for (int i = 0; i < text.length(); i++) {
                char c = text.charAt(i);
                if (c > '~' || !(Character.isLetterOrDigit(c) || c == '-' || c == '.')) {
                    throw new ConfigException("Hostnames may only contain alphanumeric characters, hyphens or dots");
                }
            }
        }

        @Override
        String expected() {
            return "one host name of fewer than " + LENGTH_LIMIT + " letters, digits, hyphens and dots";
        }
    }

    static final class NodeName extends TextSyntax {
        private static final String FORBIDDEN = "!#$%&()*+:;<>?@[]^{|}~";

        @Override
        void check(String text) {
            for (int i = 0; i < text.length(); i++) {
                if (FORBIDDEN.indexOf(text.charAt(i)) >= 0) {
                    throw new ConfigException("Announced human node name contained invalid character");
                }
            }
        }

        @Override
        String expected() {
            return "one name without any of " + FORBIDDEN;
        }
    }
}
